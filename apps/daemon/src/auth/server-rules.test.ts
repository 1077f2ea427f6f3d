import { english } from '@torquetwin/messages/message.js';
import { describe, expect, it } from 'vitest';
import { allowsAnonymousReading, hostRefusal, originRefusal, ownNames } from './server-rules.js';

describe('anonymous reading', () => {
  it.each([
    ['127.0.0.1', null, true],
    ['127.8.0.1', null, true],
    ['localhost', null, true],
    ['::1', null, true],
    ['0.0.0.0', null, false],
    ['::', null, false],
    ['192.0.2.7', null, false],
    ['127.0.0.1.example', null, false],
    ['0.0.0.0', 'viewer', true],
    ['127.0.0.1', 'none', false],
  ] as const)('bound to %s with anonymous: %s is %s', (host, anonymous, allowed) => {
    expect(allowsAnonymousReading({ host, anonymous })).toBe(allowed);
  });
});

describe('the Host check', () => {
  const names = ownNames({ host: '::', allowedHosts: ['Twin.Plant.example', 'walzstraße.example'] }, 'MILL-PC.lan');

  it.each([
    '127.0.0.1:8080',
    '192.0.2.7',
    '[::1]:8080',
    'localhost:8080',
    'mill-pc',
    'mill-pc.lan:8080',
    'mill-pc.local',
    'TWIN.plant.example.:443',
    'xn--walzstrae-n1a.example',
    undefined,
  ])('accepts %s', (host) => {
    expect(hostRefusal({ host }, names)).toBeNull();
  });

  it.each([
    'other.example',
    'localhost.other.example',
    '127.0.0.1.other.example',
    'mill-pc.other.example',
    'other.example@localhost',
    'localhost/other.example',
    '',
  ])('refuses "%s"', (host) => {
    expect(english(hostRefusal({ host }, names)!)).toMatch(/^Host: /);
  });
});

describe('the Origin check', () => {
  it.each([
    { host: 'localhost:8080' },
    { host: 'localhost:8080', origin: 'http://localhost:8080' },
    { host: 'twin.example', origin: 'https://twin.example' },
    { host: 'twin.example:443', origin: 'https://twin.example' },
    { host: 'localhost:8080', 'sec-fetch-site': 'same-origin' },
  ])('accepts %j', (headers) => {
    expect(originRefusal(headers)).toBeNull();
  });

  it.each([
    { origin: 'http://other.example:8080' },
    { origin: 'http://localhost:3000' },
    { origin: 'http://localhost' },
    { origin: 'null' },
    { origin: 'file://' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
  ])('refuses %j', (headers) => {
    expect(english(originRefusal({ host: 'localhost:8080', ...headers })!)).toMatch(/^Origin: /);
  });
});
