// Numbers as people read them.

/** Groups the digits of a whole number of six digits or more, and shortens one of more than `most` digits. */
export function digits(number: string | number, most = 40): string {
  const text = String(number);
  if (text.length > most) return `${text.slice(0, 10)}…${text.slice(-10)} (${digits(text.length)} digits)`;
  return text.length > 5 ? text.replace(/\B(?=(\d{3})+$)/g, ",") : text;
}

/** "1 class", "2 classes". */
export function counted(count: string | number, one: string, many = `${one}s`): string {
  return `${digits(count)} ${String(count) === "1" ? one : many}`;
}

export function duration(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${Math.floor(seconds % 60)} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function fileSize(bytes: number): string {
  if (bytes < 1000) return counted(bytes, "byte");
  return bytes < 1e6 ? `${Math.round(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
