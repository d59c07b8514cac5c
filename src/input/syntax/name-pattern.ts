/** `*` stands for any run of characters, and `?` for one. Never backtracks further than the last star. */
function matches(pattern: string, name: string): boolean {
  let [inPattern, inName, lastStar, resumeAt] = [0, 0, -1, 0];
  while (inName < name.length) {
    if (pattern[inPattern] === '*') [lastStar, resumeAt] = [inPattern++, inName];
    else if (pattern[inPattern] === '?' || pattern[inPattern] === name[inName]) {
      inPattern++;
      inName++;
    } else if (lastStar >= 0) [inPattern, inName] = [lastStar + 1, ++resumeAt];
    else return false;
  }
  return /^\**$/.test(pattern.slice(inPattern));
}

export const isPattern = (text: string): boolean => /[*?]/.test(text);

/** The entries that a name or pattern picks. Letter case counts only where it tells entries apart. */
export function selectByName<T>(entries: ReadonlyMap<string, T>, pattern: string): T[] {
  const named = entries.get(pattern);
  if (named !== undefined) return [named];
  const bare = pattern.replace(/^\\/, '');
  const select = (fold: (text: string) => string) =>
    [...entries].filter(([name]) => matches(fold(bare), fold(name))).map(([, entry]) => entry);
  const exact = select((text) => text);
  return exact.length > 0 ? exact : select((text) => text.toUpperCase());
}
