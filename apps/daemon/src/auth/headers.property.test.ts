import { anyText } from '@torquetwin/contracts/any-text.fixture.js';
import fc from 'fast-check';
import { english } from '@torquetwin/messages/message.js';
import { expect, it } from 'vitest';
import { hostRefusal, originRefusal } from './server-rules.js';

const SEEDED = { seed: 82, numRuns: 2000 };
const NAMES = new Set(['mill.example']);
const texts = anyText([...'.:/@#?\\[]% '.split(''), 'mill.example', 'other.example', 'http://', ':8080']);

it('takes its own name in any case and with any port, and no Host that leads elsewhere', () => {
  fc.assert(
    fc.property(fc.mixedCase(fc.constant('mill.example')), fc.nat(65_535), (name, port) => {
      expect(hostRefusal({ host: `${name}:${port}` }, NAMES)).toBeNull();
    }),
    { ...SEEDED, numRuns: 100 },
  );
  fc.assert(
    fc.property(texts, (host) => {
      const refusal = hostRefusal({ host }, NAMES);
      if (host.includes('other')) expect(english(refusal!)).toMatch(/^Host: /);
    }),
    SEEDED,
  );
});

it('takes no Origin that does not name its host', () => {
  fc.assert(
    fc.property(texts, (rest) => {
      const refusal = originRefusal({
        origin: `http://other.example${rest.replaceAll('@', '')}`,
        host: 'mill.example',
      });
      expect(english(refusal!)).toMatch(/^Origin: /);
    }),
    SEEDED,
  );
});
