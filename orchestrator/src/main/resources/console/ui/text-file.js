const MOST_TEXT_BYTES = 1 << 20;

/**
 * A text file as editors save it: UTF-8, UTF-16 with its mark, or else Windows-1252.
 * @param {File} file
 */
export async function textOf(file) {
  if (file.size > MOST_TEXT_BYTES) {
    throw new Error(`${file.name} is larger than 1 MiB, which is the limit for this kind of file.`);
  }
  const content = new Uint8Array(await file.arrayBuffer());
  const mark = content[0] * 256 + content[1];
  let text;
  try {
    text = new TextDecoder(mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8", { fatal: true }).decode(content);
  } catch {
    text = new TextDecoder("windows-1252").decode(content);
  }
  if (text.includes("\0")) {
    throw new Error(`${file.name} is not a text file. Save it as UTF-8 and try again.`);
  }
  return text;
}
