import type { Deck } from '../deck.js';
import type { KeywordData } from '../syntax/keyword-data.js';
import type { DeckRecord } from '../syntax/record.js';

export const SECTIONS = ['RUNSPEC', 'GRID', 'EDIT', 'PROPS', 'REGIONS', 'SOLUTION', 'SUMMARY', 'SCHEDULE'] as const;
export type Section = (typeof SECTIONS)[number];

export interface Keyword {
  /** For the manual. */
  readonly description: string;
  /** Takes the keyword's data and applies it to the deck. */
  read(data: KeywordData, deck: Deck): void;
}

/** Keywords that may stand in the same sections. */
export interface KeywordTable {
  readonly sections: readonly Section[];
  readonly keywords: Readonly<Record<string, Keyword>>;
}

type RecordHandler = (record: DeckRecord, deck: Deck) => void;

/** A keyword without data. `Deck.given` notes it in any case. */
export function flag(description: string, apply?: (deck: Deck, data: KeywordData) => void): Keyword {
  return { description, read: (data, deck) => apply?.(deck, data) };
}

export function oneRecord(description: string, itemCount: number, apply: RecordHandler): Keyword {
  return {
    description,
    read(data, deck) {
      const record = data.record();
      record.limitTo(itemCount);
      apply(record, deck);
    },
  };
}

/** Any number of records, closed by an empty one. */
export function recordList(description: string, itemCount: number, apply: RecordHandler): Keyword {
  return {
    description,
    read: (data, deck) =>
      data.eachRecord((record) => {
        apply(record, deck);
        record.limitTo(itemCount);
      }),
  };
}

/** Names listed with blanks between them. */
export function names(list: string): string[] {
  return list.trim().split(/\s+/);
}
