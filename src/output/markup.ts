/** For the text or a quoted attribute of an HTML or XML element. */
export const escapeMarkup = (text: string): string =>
  text.replace(/\p{C}/gu, '?').replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
