import { useLayoutEffect, useRef, type RefObject } from 'react';

/** Under this size the page scrolls instead. */
const MIN_FONT_PX = 10;
const REFIT_MS = 5000;

/**
 * Nobody scrolls a wall screen. This sets the largest type size at which the element holds all its content; every
 * length on the page is in rem and follows.
 */
export function useFitToScreen(enabled: boolean, contentKey: string): RefObject<HTMLDivElement | null> {
  const ref = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const element = ref.current;
    if (!enabled || !element) return;
    const { style } = document.documentElement;
    const overflows = (): boolean => element.scrollHeight > element.clientHeight + 1;

    /** The banners are read from across the room, however small the tiles must be. */
    function setSize(px: number): void {
      style.fontSize = `${px}px`;
      style.setProperty('--head-zoom', String(Math.max(1, innerWidth / 110 / px)));
    }

    function fit(): void {
      let [fitsPx, tooLargePx] = [MIN_FONT_PX, innerWidth / 64];
      while (tooLargePx - fitsPx > 0.4) {
        const px = (fitsPx + tooLargePx) / 2;
        setSize(px);
        if (overflows()) tooLargePx = px;
        else fitsPx = px;
      }
      setSize(fitsPx);
    }

    fit();
    addEventListener('resize', fit);
    document.fonts.addEventListener('loadingdone', fit);
    const timer = setInterval(() => overflows() && fit(), REFIT_MS);
    return () => {
      clearInterval(timer);
      removeEventListener('resize', fit);
      document.fonts.removeEventListener('loadingdone', fit);
      style.fontSize = '';
    };
  }, [enabled, contentKey]);

  return ref;
}
