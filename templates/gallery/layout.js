// Where each picture stands: in rows that fill the width, under the heading of its day. Short days share a row.
(() => {
  const { clamp } = gallery;
  /** A row that would have to grow more than this to fill the width stays short. */
  const MOST_GROWTH = 1.4;

  const shapeOf = ({ width = 3, height = 2 }) => clamp(width / height, 0.56, 3.4);
  const lengthOf = (items) => items.reduce((sum, item) => sum + shapeOf(item), 0);

  function daysOf(items) {
    const days = [];
    for (const item of items) {
      if (days.length > 0 && days.at(-1)[0].day === item.day) days.at(-1).push(item);
      else days.push([item]);
    }
    return days;
  }

  /** Cuts a day into `count` rows of much the same length, so that none is left over at the end. */
  function cut(day, count) {
    const share = lengthOf(day) / count;
    const rows = Array.from({ length: count }, () => []);
    let before = 0;
    for (const item of day) {
      rows[Math.min(Math.floor((before + shapeOf(item) / 2) / share), count - 1)].push(item);
      before += shapeOf(item);
    }
    return rows.filter((row) => row.length > 0);
  }

  /** Each row is a list of runs of pictures. A run that begins a day has that day. `room` is in row heights. */
  function rowsOf(items, room) {
    const rows = [];
    let shared;
    for (const day of daysOf(items)) {
      const length = lengthOf(day);
      const count = Math.round(length / room + 0.1);
      if (count > 1 && day.length > 1) {
        for (const [at, run] of cut(day, count).entries()) rows.push([{ run, day: at === 0 ? day : undefined }]);
        shared = undefined;
        continue;
      }
      if (!shared || shared.length + length / 2 > room || shared.length + length > 1.3 * room) {
        shared = { runs: [], length: 0 };
        rows.push(shared.runs);
      }
      shared.runs.push({ run: day, day });
      shared.length += length;
    }
    return rows;
  }

  /** Rows have `top`, `bottom`, `tiles` and `headings`, in pixels. */
  gallery.layOut = (items, width) => {
    const isNarrow = width < 600;
    const usual = clamp(width / 5.4, 124, 250);
    const [gap, dayGap, heading] = isNarrow ? [2, 10, 48] : [4, 20, 68];
    let bottom = 0;
    return rowsOf(items, width / usual).map((runs) => {
      const all = runs.flatMap(({ run }) => run);
      const free = width - gap * (all.length - runs.length) - dayGap * (runs.length - 1);
      const filling = free / lengthOf(all);
      const height = filling > usual * MOST_GROWTH * (isNarrow ? 1.6 : 1) ? usual * 1.15 : filling;
      const top = bottom + (runs[0].day ? heading : gap);
      const row = { top, bottom: top + Math.round(height), tiles: [], headings: [] };
      let left = 0;
      for (const { run, day } of runs) {
        const start = left;
        for (const item of run) {
          const right = left + shapeOf(item) * height;
          row.tiles.push({ item, left: Math.round(left), width: Math.round(right) - Math.round(left) });
          left = right + gap;
        }
        left += dayGap - gap;
        const isAlone = runs.length === 1;
        if (day)
          row.headings.push({ day, isAlone, left: Math.round(start), width: isAlone ? width : left - start - 4 });
      }
      bottom = row.bottom;
      return row;
    });
  };
})();
