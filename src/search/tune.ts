export const tune = (name: string, value: number): number => Number(process.env[name] ?? value);
export const trace = process.env.TRACE
  ? (...words: unknown[]): void =>
      void process.stderr.write(
        `${performance.now().toFixed(2)} ${words.map((w) => (typeof w === "number" ? +w.toPrecision(4) : w)).join(" ")}\n`,
      )
  : undefined;
