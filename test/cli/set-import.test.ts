import { describe, expect, test } from 'vitest';
import { Folder } from '../support/folder.js';
import { ascii, iptcSegment, photo, rational, xmpPacket } from '../support/photo.js';
import { expectRefusal, printed } from '../support/set.js';

const FORMULAS = ['=1+1', '+SUM(A1)', '-2 & "x"', '@here', "'=quoted", 'two\nlines; one, too'];
const camera = () =>
  photo({
    date: '2024:05:01 10:15:42',
    exif: { 33437: rational(28, 10), 42033: ascii('012345678901') },
    gps: { 1: ascii('S'), 2: rational(33, 1, 30, 1, 1234, 1000) },
    segments: [
      iptcSegment([
        [0x0219, 'Doe, Jo'],
        [0x0219, 'sea'],
      ]),
    ],
  });

function imported(table, name = 't.csv') {
  const folder = new Folder({ 'a.jpg': camera(), 'b.jpg': photo(), [name]: table });
  folder.settle(['set', '--import', name]);
  return { folder, values: (tag, file = 'a.jpg') => printed(folder, file, tag) };
}

describe('--import', () => {
  test.each(['--csv', '--json', '--csv --numeric --groups'])(
    'what show %s prints comes back, formulas too',
    (options) => {
      const names = FORMULAS.map((_, at) => `=${at}.jpg`);
      const source = new Folder(
        Object.fromEntries(
          names.map((name, at) => [
            name,
            photo({ ifd0: { 270: ascii(FORMULAS[at]) }, gps: { 1: ascii('S'), 2: rational(33, 1, 30, 1, 0, 1) } }),
          ]),
        ),
      );
      const table = source.run(`show ${options} .`).stdout;
      expect(source.run('set --import -', { input: table }).stdout).toBe('6 files: 6 unchanged.\n');
      const target = new Folder(Object.fromEntries(names.map((name) => [name, photo({ date: null })])));
      target.settle('set --import -', { input: table });
      expect(names.flatMap((name) => printed(target, name, 'ImageDescription'))).toEqual(FORMULAS);
      expect(['DateTimeOriginal', 'GPSLatitudeRef'].flatMap((tag) => printed(target, names[0], tag))).toEqual([
        '2024:05:01 10:15:00',
        'South',
      ]);
    },
  );

  test.each([
    ['commas', 'SourceFile,Title,FNumber\nb.jpg,"Café, bar",1.8\n'],
    ['semicolons and a decimal comma', 'SourceFile;Title;FNumber\r\nb.jpg;Café, bar;1,8\r\n;;\r\n'],
    [
      'a title, a mark and spaces',
      '\ufeffsep=;\nMy photos;;\n\n Source File ; title ; FNumber;\n.\\b.jpg ; Café, bar ; 1.8;\n',
    ],
    ['tabs in UTF-16', Buffer.from('\ufeffFileName\tTitle\tFNumber\r\nb.jpg\tCafé, bar\t1.8\r\n', 'utf16le')],
    ['Windows-1252', Buffer.from('SourceFile,Title,FNumber\rb.jpg,"Café, bar",1.8', 'latin1')],
    [
      'UTF-8 with a stray byte',
      Buffer.concat([Buffer.from('SourceFile,Title,FNumber,Label\nb.jpg,"Café, bar",1.8E+00,grün'), Buffer.of(0xe9)]),
    ],
    ['JSON lines', '{"SourceFile":"b.jpg","Title":"Café, bar","FNumber":1.8}\n{"SourceFile":"a.jpg"}'],
  ])('reads %s', (_, table) => {
    const { values } = imported(table);
    expect(['Title', 'FNumber'].flatMap((tag) => values(tag, 'b.jpg'))).toEqual(['Café, bar', '1.8']);
  });

  test.each(['5/1/2024 10:15', '1/5/2024 10:15', '01.05.2024 10:15', '2024-05-01 10:15:42', '5/1/24 10:15 AM'])(
    'a date respelled as %s, a rounded number and an empty cell change nothing',
    (date) => {
      const { folder } = imported(
        `SourceFile;DateTimeOriginal;FNumber;SerialNumber;Keywords\na.jpg;${date};2,80;1,23457E+10;`,
      );
      expect(folder.read('a.jpg')).toEqual(camera());
    },
  );

  test('one day over 12 settles the order for the table', () => {
    const { values } = imported('SourceFile,DateTimeOriginal\na.jpg,2/3/2020 1:05 PM\nb.jpg,2/13/2020 8:00');
    expect(values('DateTimeOriginal')).toEqual(['2020:02:03 13:05:00']);
  });

  test('a list is split, apart from the items that the file has', () => {
    const { values } = imported('SourceFile,Keywords,Creator\na.jpg,"Doe, Jo, sun;sky","Lee, Ann"');
    expect([values('Keywords'), values('Creator')]).toEqual([['Doe, Jo', 'sun', 'sky'], ['Lee, Ann']]);
  });

  test.each([
    ['12.5,South', 'South'],
    ['12.5 N,South', 'North'],
    ['-12.5,North', 'South'],
  ])('the coordinate and hemisphere %s are in the %s', (cells, hemisphere) => {
    expect(imported(`SourceFile,GPSLatitude,GPSLatitudeRef\na.jpg,${cells}`).values('GPSLatitudeRef')).toEqual([
      hemisphere,
    ]);
  });

  test('in JSON, null removes, a list is a list and a number keeps its digits', () => {
    const { values } = imported(
      '[{"SourceFile":"../a.jpg","SerialNumber":null,"Subject":["a, b",7],"Title":1.10}]',
      'sub/t.json',
    );
    expect([values('SerialNumber'), values('Subject'), values('Title')]).toEqual([[], ['a, b', '7'], ['1.10']]);
  });

  test('in CSV, a dash removes, unless it is marked as text', () => {
    const { values } = imported("SourceFile,SerialNumber,Title\na.jpg,-,'-");
    expect([values('SerialNumber'), values('Title')]).toEqual([[], ['-']]);
  });

  test('named files narrow the table, and a row without its file fails', () => {
    const folder = new Folder({
      'a.jpg': photo(),
      'b.jpg': photo(),
      't.csv': 'SourceFile,Title\na.jpg,A\nb.jpg,B\nc.jpg,C',
    });
    const outcome = (args) =>
      folder.json(`set --import t.csv ${args}`).map(({ source, status }) => `${source} ${status}`);
    expect(outcome('b.jpg')).toEqual(['b.jpg changed']);
    expect(outcome('')).toEqual(['a.jpg changed', 'b.jpg unchanged', 'c.jpg failed']);
  });

  test("with --sidecar, a cell is compared with the sidecar's value, else with the photo's", () => {
    const folder = new Folder({
      'a.jpg': photo({
        xmp: xmpPacket('xmp:Rating="1" photoshop:City="Rome" xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/"'),
      }),
      'a.xmp': xmpPacket('xmp:Rating="5" xmp:Label="Red"'),
      't.csv': 'SourceFile,Rating,Label,City\na.jpg,1,-,Rome',
    });
    const before = folder.read('a.jpg');
    expect(folder.run('set --sidecar --import t.csv').stderr).toContain("replaces its sidecar's: Rating\n");
    expect(['Rating', 'Label', 'XMP:City'].map((name) => printed(folder, 'a.xmp', name))).toEqual([['1'], [], []]);
    expect(folder.read('a.jpg')).toEqual(before);
    expect(folder.run('set --sidecar --import t.csv')).toMatchObject({ stdout: '1 file: 1 unchanged.\n', stderr: '' });
  });

  test('numbers may be spelt as programs for statistics write them', () => {
    const { values } = imported('SourceFile,Rating,GPSLongitude,Title\nb.jpg,3.0,-5e-05,3.0');
    expect(['Rating', 'GPSLongitude', 'GPSLongitudeRef', 'Title'].flatMap((tag) => values(tag, 'b.jpg'))).toEqual([
      '3',
      `0 deg 0' 0.18"`,
      'West',
      '3.0',
    ]);
  });

  test('a column that cannot be written is named and left out', () => {
    const folder = new Folder({ 'a.jpg': photo(), 't.csv': 'SourceFile,FileSize,Aperture,Title\na.jpg,1 kB,2.8,A' });
    expect(folder.run('set --import t.csv')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/left out.*: Aperture\n/),
    });
    expect(printed(folder, 'a.jpg', 'Title')).toEqual(['A']);
  });

  test.each([
    ['SourceFile,ISO\na.jpg,100\nb.jpg,many', 't.csv, line 3: ISO: expected a number'],
    ['SourceFile,Titel\na.jpg,x', 'Did you mean Title?'],
    ['SourceFile,ExposureTime\na.jpg,Jan-60', 'line 2: ExposureTime'],
    ['SourceFile,CreateDate\na.jpg,2/3/2020', 'whether its day or its month comes first'],
    ['SourceFile,CreateDate\na.jpg,45413.43', 'expected a date'],
    ['SourceFile,SerialNumber\nb.jpg,1.23457E+11', 'a spreadsheet has rounded'],
    ['SourceFile,Title\na.jpg,x,y', 'line 2: "y" has no heading'],
    ['SourceFile,Title\na.jpg,"x\nb.jpg,y', 'not valid CSV'],
    ['SourceFile,Title\na.jpg,x\n./a.jpg,y', 'line 2 and line 3 are both for'],
    ['SourceFile,Title\n,x', 'line 2 has no SourceFile'],
    ['Photo,Title\na.jpg,x', 'no column SourceFile'],
    ['SourceFile,Title\n', 'it has no rows'],
    ['[{"SourceFile":"a.jpg",]', 'not valid JSON'],
    ['[{"SourceFile":"a.jpg","Title":{"de":"x"}}]', 'entry 1: Title is no text'],
  ])('%j is refused', (table, message) => {
    expectRefusal(new Folder({ 'a.jpg': photo(), 'b.jpg': photo(), 't.csv': table }), ['--import', 't.csv'], message);
  });
});
