type Area = 'localStorage' | 'sessionStorage';

/** A kiosk browser may forbid storage. Nothing is found then, and what is written lasts until the page is closed. */
export function readStored(area: Area, name: string): string | null {
  try {
    return window[area].getItem(`torquetwin.${name}`);
  } catch {
    return null;
  }
}

export function writeStored(area: Area, name: string, text: string): void {
  try {
    window[area].setItem(`torquetwin.${name}`, text);
  } catch {
    // The caller keeps the value in memory too.
  }
}
