// Towns and positions, against the ExifTool that we ship.
import fs from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { PlaceData } from '../../src/geo/place-data.js';
import { metresBetween } from '../../src/geo/position.js';
import { Folder } from '../support/folder.js';
import { sample, sampleJpegs, usesReference, vendoredExiftool } from '../support/reference.js';

describe.runIf(usesReference)('places', () => {
  test('every town is read as -listgeo prints it', () => {
    const rows = parse(vendoredExiftool('-listgeo'), { columns: true, from_line: 2, relax_quotes: true });
    const data = PlaceData.load();
    expect(rows.length).toBe(data.latitudes.length);
    const differing = rows.filter((row, index) => {
      const { town, region, country, countryCode, zone, ...position } = data.place(index);
      const printed = [row.City, row.Region, row.Country, row.CountryCode, row.TimeZone];
      const metres = metresBetween(position, { latitude: Number(row.Latitude), longitude: Number(row.Longitude) });
      return !(metres < 10) || [town, region, country, countryCode, zone].join('|') !== printed.join('|');
    });
    expect(differing.slice(0, 5)).toEqual([]);
  });

  test('every sample is in the town where ExifTool finds it', () => {
    const names = [...sampleJpegs(), ...fs.readdirSync(sample('formats')).map((name) => `formats/${name}`)];
    const folder = new Folder(Object.fromEntries(names.map((name) => [name, fs.readFileSync(sample(name))])));
    const lines = folder.run(['list', '--recursive', '--format', '#FilePath#\t#Place#']).stdout.split('\n');
    const ours = Object.fromEntries(lines.filter(Boolean).map((line) => line.split('\t')));
    const flags = ['-j', '-api', 'geolocation', '-GeolocationCity', '-GPSPosition'];
    const theirs = JSON.parse(vendoredExiftool(...flags, ...Object.keys(ours)).toString());
    expect(Object.values(ours).filter(Boolean).length).toBeGreaterThan(15);
    // Without a position, ExifTool goes by a stored name.
    const townOf = ({ GPSPosition, GeolocationCity = '' }) => (GPSPosition ? GeolocationCity : '');
    expect(ours).toEqual(Object.fromEntries(theirs.map((one) => [one.SourceFile, townOf(one)])));
  });
});
