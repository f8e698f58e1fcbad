// `#Place#` and its kin are in no file: they are looked up from the position.
import type { Place } from '../geo/places.js';
import type { TagName } from '../metadata/tags/tag.js';

type PlacePart = keyof Pick<Place, 'town' | 'region' | 'country'>;

const PARTS = new Map<string, PlacePart>([
  ['place', 'town'],
  ['placeregion', 'region'],
  ['placecountry', 'country'],
]);

/** With a group, the name is ExifTool's. */
export const placePartOf = ({ name, group }: TagName): PlacePart | undefined =>
  group ? undefined : PARTS.get(name.toLowerCase());

export const isPlaceTag = (tag: TagName): boolean => placePartOf(tag) !== undefined;
