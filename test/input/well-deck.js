import { deckText } from './deck-text.js';

/** Wells of every direction and with every way of giving a connection factor. */
export const WELL_DECK = deckText({
  RUNSPEC: 'WELLDIMS\n10 10 5 10 /\nUNIFOUT',
  GRID: 'NTG\n6*0.8 6*0.5 /',
  SUMMARY: "CTFAC\n'*' /\n/\nWBHP\n/\nWOPR\n/",
  SCHEDULE: `WELSPECS
A G 1 1 1* OIL /
B G 1 2 1* OIL /
C G 3 1 1* OIL /
D G 2 1 1* OIL /
/
COMPDAT
A 2* 1 2 OPEN 2* 0.2 /
B 1 2 2 2 OPEN 2* 0.2 1* 3 1* X /
B 2 2 2 2 OPEN 2* 0.2 1* -1 1* Y /
B 3 2 2 2 OPEN /
C 2* 1 1 OPEN 1* 12.5 /
C 2* 2 2 OPEN 2* 0.3 5000 /
D 2* 1 1 OPEN 2* 0.3 4* 25 /
D 2* 2 2 OPEN 2* 0.3 /
/
WPIMULT
D 5 /
D 2 /
D 0.3 2* 2 /
/
WCONPROD
'*' OPEN ORAT 1 4* 100 /
/`,
});
