import { expect, test } from 'vitest';
import { expectClose, runBox } from './box.js';

test('history wells on observed pressures run like predicted wells at those pressures', async () => {
  const run = (controls) => runBox('WOPR WWIR WOPRH WBHPH', `${controls}\nTSTEP\n2*20 /`);
  const observed = await run('WCONHIST\nN1 OPEN BHP 5 1 500 3* 190 /\n/\nWCONINJH\nIW WATER OPEN 7 240 6* BHP /\n/');
  const predicted = await run('WCONPROD\nN1 OPEN BHP 5* 190 /\n/\nWCONINJE\nIW WATER OPEN BHP 2* 240 /\n/');
  for (const label of ['WOPR:N1', 'WWIR:IW']) expectClose(observed(label), predicted(label), 1e-9);
  expectClose(observed('WOPRH:N1'), 5);
  expectClose(observed('WBHPH:IW'), 240);
  expect(predicted('WOPRH:N1')[0]).toBe(0);
});

/** With 10 bar at the head, the tubing needs least at 200 m³/day: 190 bar. */
const TUBING =
  'VFPPROD\n1 2104 LIQ WCT GOR /\n0 200 1200 /\n10 20 /\n0 /\n100 /\n0 /\n1 1 1 1 230 190 215 /\n2 1 1 1 240 200 225 /';
const LIFTED = `${TUBING}\nWCONPROD\nN1 OPEN THP 5* 50 10 1 /\n/\nTUNING\n1 2 /\n/\n/`;

test.each([1, 3])('on %d threads, a well runs on the stable branch of its table until it dies', async (threads) => {
  const vector = await runBox('WLPR WBHP WTHP WMCTL WSTAT', `${LIFTED}\nTSTEP\n300 /`, threads);
  const last = vector('WSTAT:N1').lastIndexOf(1);
  const before = (label) => vector(`${label}:N1`).slice(0, last);
  expect(Math.min(...before('WLPR'))).toBeGreaterThan(200);
  expectClose(
    before('WBHP'),
    before('WLPR').map((rate) => 190 + 0.025 * (rate - 200)),
    1e-8,
  );
  expectClose(before('WTHP'), 10);
  expectClose(before('WMCTL'), 6);
  expect(vector('WLPR:N1')[last]).toBeCloseTo(200, 2);
  expect(vector('WSTAT:N1').at(-1)).toBe(3);
});

test('a dead well stays shut when the pressure returns, unless it is tested', async () => {
  const run = (tests) =>
    runBox('WSTAT', `${LIFTED}\n${tests}\nTSTEP\n150 /\nWCONINJE\nIW WATER OPEN RATE 900 /\n/\nTSTEP\n60 /`);
  expect((await run('WTEST\nN1 20 E /\n/'))('WSTAT:N1').at(-1)).toBe(3);
  const tested = (await run('WTEST\nN1 20 P /\n/'))('WSTAT:N1');
  expect(tested).toContain(3);
  expect(tested.at(-1)).toBe(1);
});

const WET = 'WCONPROD\nN1 OPEN LRAT 3* 300 /\n/';

test('an economic closure outlasts other changes, but not an order to open', async () => {
  const schedule = `${WET}\nWECON\nN1 400 /\n/\nTSTEP\n5 /\nWECON\nN1 /\n/\nWEFAC\nN1 0.9 /\n/\nTSTEP\n5 /\n${WET}\nTSTEP\n5 /`;
  const vector = await runBox('WSTAT', schedule);
  const statusAt = (day) => vector('WSTAT:N1')[vector('TIME').indexOf(day)];
  expect([vector('WSTAT:N1')[0], statusAt(5), statusAt(10), statusAt(15)]).toEqual([1, 3, 3, 1]);
});

test('a limit on the potential ignores what a rate limit holds back', async () => {
  const vector = await runBox('WSTAT', `${WET}\nWECON\nN1 400 7* POTN /\n/\nTSTEP\n5 /`);
  expect(vector('WSTAT:N1').at(-1)).toBe(1);
});

test('+CON closes what is below the worst connection too', async () => {
  const order =
    'WELSPECS\nUP G 5 5 2104 OIL /\n/\nCOMPORD\nUP INPUT /\n/\nCOMPDAT\nUP 2* 1 1 /\nUP 2* 4 4 /\nUP 2* 2 2 /\n/';
  const run = async (closing) =>
    (await runBox('WPI', `${order}\nWCONPROD\nUP OPEN LRAT 3* 50 /\n/\n${closing}\nTSTEP\n5 /`))('WPI:UP').slice(-1);
  expectClose(await run('WECON\nUP 2* 0.05 2* +CON /\n/'), await run('WELOPEN\nUP SHUT 3* 2 3 /\n/'), 1e-3);
  expectClose(await run('WECON\nUP 2* 0.05 2* CON /\n/'), await run('WELOPEN\nUP SHUT 3* 2 2 /\n/'), 1e-3);
});

test('a closure can end the run, at the next report', async () => {
  const vector = await runBox('FOPR', `${WET}\nWECON\nN1 400 5* YES /\n/\nTSTEP\n3*10 /`, 3);
  expect(vector('TIME').at(-1)).toBe(10);
});
