const wide = (text) => Buffer.from(text, "utf16le");

/** A text as editors save it. It must hold nothing beyond Latin-1. */
export const encodingsOf = (text) => ({
  "utf-8": Buffer.from(text),
  "utf-8-marked": Buffer.from(`\ufeff${text}`),
  "utf-16le": wide(text),
  "utf-16be": wide(text).swap16(),
  "utf-16le-marked": wide(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "utf-16be-marked": wide(`\ufeff${text}`).swap16(),
  "latin-1": Buffer.from(text, "latin1"),
  "utf-8-with-a-latin-1-comment": Buffer.concat([Buffer.from("# geprüft\r", "latin1"), Buffer.from(text)]),
});
