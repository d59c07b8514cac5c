WELSPECS
  PRODUCER G 8 2 1815 OIL /
  WATER G 1 1 1815 WATER /
  GAS G 1 3 1815 GAS /
/
COMPDAT
  PRODUCER 2* 2 4 OPEN 2* 0.2 /
  WATER 2* 1 4 OPEN 2* 0.2 /
  GAS 2* 3 4 OPEN 2* 0.2 /
/
WCONPROD
  PRODUCER OPEN RESV 4* 900 60 /
/
WCONINJE
  WATER WATER OPEN RATE 550 1* 400 /
  GAS GAS OPEN RATE 40000 1* 400 /
/
-- Steps as short as those of the reference leave the property models as the only difference.
TUNING
  1 1 /
/
/
TSTEP
  30*10 /
