/**
 * The addresses of a rank's rows of a block matrix; `BlockMatrix` in src/linear writes it and describes the format.
 */
@unmanaged
export class Matrix {
  rows: i32 = 0;
  diagonal: usize = 0;
  lowerStarts: usize = 0;
  lowerColumns: usize = 0;
  lowerValues: usize = 0;
  upperStarts: usize = 0;
  upperColumns: usize = 0;
  upperValues: usize = 0;
}
