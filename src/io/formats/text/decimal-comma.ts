/** As `Number`, and also for a writer that used the decimal comma of its locale. */
export const numberWithAnyMark = (word: string): number => Number(word.includes(",") ? word.replace(",", ".") : word);
