import { readDate } from '../syntax/date.js';
import { type KeywordTable, oneRecord, recordList } from './keyword.js';

const ANY_LENGTH = Number.POSITIVE_INFINITY;

export const SCHEDULE_KEYWORDS: KeywordTable = {
  sections: ['SCHEDULE'],
  keywords: {
    TSTEP: oneRecord('Lengths of report steps', ANY_LENGTH, (record, { schedule }) => {
      for (let item = 1; item <= record.items.length; item++) {
        schedule.advanceTo(schedule.time + record.positive(item, 'time'), record, item);
      }
    }),
    TIME: oneRecord('Ends of report steps, as times from the start', ANY_LENGTH, (record, { schedule }) => {
      for (let item = 1; item <= record.items.length; item++) {
        schedule.advanceTo(record.number(item, 'time'), record, item);
      }
    }),
    DATES: recordList('Ends of report steps, as dates', 4, (record, { schedule, start, failed }) => {
      const time = (readDate(record).getTime() - start.getTime()) / 1000;
      // Tools that export schedules often open with the start date.
      if (!failed.has('START') && (time !== 0 || schedule.time > 0)) schedule.advanceTo(time, record, 1);
    }),
    TUNING: {
      description: 'Caps on the next and on all later time steps (items 1 and 2); the rest is for other solvers',
      read(data, { schedule }) {
        const [record] = [data.record(), data.record(), data.record()];
        const cap = (item: number) => (record.has(item) ? record.positive(item, 'time') : undefined);
        schedule.firstTimeStep = cap(1);
        schedule.longestTimeStep = cap(2);
      },
    },
    DRSDT: oneRecord('Limits how fast gas dissolves', 2, (record, { schedule }) => {
      const dissolvedGas = record.nonNegative(1, 'gasOilRatioRate');
      const onlyWithFreeGas = record.choice(2, ['ALL', 'FREE'], 'ALL') === 'FREE';
      schedule.ratioLimits = { ...schedule.ratioLimits, dissolvedGas, onlyWithFreeGas };
    }),
    DRVDT: oneRecord('Limits how fast oil vaporises', 1, (record, { schedule }) => {
      schedule.ratioLimits = { ...schedule.ratioLimits, vaporisedOil: record.nonNegative(1, 'oilGasRatioRate') };
    }),
  },
};
