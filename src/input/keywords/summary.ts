import type { Deck } from '../deck.js';
import type { SummaryEntry } from '../model/summary-requests.js';
import { ALL_VECTORS, isSupportedVector } from '../summary-vectors.js';
import type { KeywordData } from '../syntax/keyword-data.js';
import { flag, type Keyword, type KeywordTable } from './keyword.js';

/** A supported vector's first letter says what follows it. */
function readSelection(data: KeywordData, deck: Deck): Pick<SummaryEntry, 'names' | 'numbers'> {
  const scope = data.name[0];
  if (scope === 'B') {
    const numbers: number[] = [];
    data.eachRecord((record) => {
      numbers.push(deck.cells.readCell(record, 1) + 1);
      record.limitTo(3);
    });
    return { numbers };
  }
  if (!'WGRA'.includes(scope) || data.isAtEnd) return {};
  const record = data.record();
  if (record.items.every((item) => item === undefined)) return {};
  if (scope === 'R' || scope === 'A')
    return { numbers: record.items.map((_, index) => record.integer(index + 1, 1, 2 ** 31)) };
  return { names: record.items.filter((item) => item !== undefined) };
}

/** Any keyword of the SUMMARY section that the tables do not list. None of them can change the answer. */
export const SUMMARY_VECTOR: Keyword = {
  description: 'A summary vector',
  read(data, deck) {
    const selection = isSupportedVector(data.name) ? readSelection(data, deck) : data.skip();
    deck.summary.push({ keyword: data.name, location: data.location, ...(selection ?? {}) });
  },
};

export const SUMMARY_KEYWORDS: KeywordTable = {
  sections: ['SUMMARY'],
  keywords: {
    ALL: flag('The usual field, group and well vectors', (deck, { location }) => {
      deck.summary.push(...ALL_VECTORS.map((keyword) => ({ keyword, location })));
    }),
  },
};
