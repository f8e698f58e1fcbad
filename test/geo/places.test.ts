import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PlaceData } from '../../src/geo/place-data.js';
import { nearestPlace } from '../../src/geo/places.js';
import { metresBetween } from '../../src/geo/position.js';

const at = (latitude, longitude) => ({ latitude, longitude });

test('a degree is 111.2 km, across the 180th meridian too', () => {
  expect(metresBetween(at(10, 5), at(11, 5))).toBeCloseTo(111_195, 0);
  expect(metresBetween(at(0, 179.5), at(0, -179.5))).toBeCloseTo(111_195, 0);
});

test.each([
  [43.4674, 11.8851, { town: 'Arezzo', region: 'Tuscany', country: 'Italy', zone: 'Europe/Rome' }],
  [-54.8, -68.3, { town: 'Ushuaia', country: 'Argentina', zone: 'America/Argentina/Ushuaia' }],
  [69.65, 18.96, { town: 'Tromsø', countryCode: 'NO' }],
  [-16.8, -179.99, { country: 'Fiji' }],
])('the town at %d, %d', (latitude, longitude, place) => {
  expect(nearestPlace(at(latitude, longitude))).toMatchObject(place);
});

test('the open sea and the poles have no town', () => {
  for (const position of [at(-48.9, -123.4), at(90, 0), at(-90, 0)]) expect(nearestPlace(position)).toBeUndefined();
});

test('the search finds what measuring the way to every town finds', () => {
  const { latitudes, longitudes } = PlaceData.load();
  const degrees = (limit) => fc.integer({ min: -100 * limit, max: 100 * limit }).map((value) => value / 100);
  fc.assert(
    fc.property(degrees(70), degrees(180), (latitude, longitude) => {
      const position = at(latitude, longitude);
      const least = latitudes.reduce(
        (metres, north, index) => Math.min(metres, metresBetween(position, at(north, longitudes[index]))),
        Number.POSITIVE_INFINITY,
      );
      const place = nearestPlace(position);
      expect(place && metresBetween(position, place)).toBe(least < 300_000 ? least : undefined);
    }),
  );
});
