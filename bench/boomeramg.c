/* The peer of multigrid.mjs: hypre's BoomerAMG, with one aggressive level and otherwise its defaults, under a Krylov
 * method. Usage: boomeramg SYSTEM (cg|fgmres) TOLERANCE. SYSTEM holds the number of rows and the row starts as 32-bit
 * integers, then the columns, then the values and the right-hand side as doubles. Prints one line of JSON. */
#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *take(FILE *file, size_t count, size_t size) {
  void *items = malloc(count * size);
  if (!file || !items || fread(items, size, count, file) != count) MPI_Abort(MPI_COMM_WORLD, 1);
  return items;
}

static HYPRE_ParVector vector_of(int first, int count, int *rows, double *values) {
  HYPRE_IJVector builder;
  HYPRE_ParVector vector;
  HYPRE_IJVectorCreate(MPI_COMM_WORLD, first, first + count - 1, &builder);
  HYPRE_IJVectorSetObjectType(builder, HYPRE_PARCSR);
  HYPRE_IJVectorInitialize(builder);
  HYPRE_IJVectorSetValues(builder, count, rows, values);
  HYPRE_IJVectorAssemble(builder);
  HYPRE_IJVectorGetObject(builder, (void **)&vector);
  return vector;
}

static double now(void) {
  MPI_Barrier(MPI_COMM_WORLD);
  return MPI_Wtime();
}

int main(int argc, char **argv) {
  int rank, ranks;
  MPI_Init(&argc, &argv);
  HYPRE_Init();
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  FILE *file = fopen(argv[1], "rb");
  int is_cg = strcmp(argv[2], "cg") == 0;
  double tolerance = atof(argv[3]);
  int size = *(int *)take(file, 1, sizeof(int));
  int *starts = take(file, size + 1, sizeof(int));
  int *columns = take(file, starts[size], sizeof(int));
  double *values = take(file, starts[size], sizeof(double));
  double *right = take(file, size, sizeof(double));

  int first = (long)size * rank / ranks, count = (long)size * (rank + 1) / ranks - first;
  int *rows = malloc(count * sizeof(int)), *lengths = malloc(count * sizeof(int));
  for (int i = 0; i < count; i++) {
    rows[i] = first + i;
    lengths[i] = starts[first + i + 1] - starts[first + i];
  }
  HYPRE_IJMatrix builder;
  HYPRE_ParCSRMatrix a;
  HYPRE_IJMatrixCreate(MPI_COMM_WORLD, first, first + count - 1, first, first + count - 1, &builder);
  HYPRE_IJMatrixSetObjectType(builder, HYPRE_PARCSR);
  HYPRE_IJMatrixInitialize(builder);
  HYPRE_IJMatrixAddToValues(builder, count, lengths, rows, columns + starts[first], values + starts[first]);
  HYPRE_IJMatrixAssemble(builder);
  HYPRE_IJMatrixGetObject(builder, (void **)&a);
  HYPRE_ParVector b = vector_of(first, count, rows, right + first);
  HYPRE_ParVector x = vector_of(first, count, rows, calloc(count, sizeof(double)));

  HYPRE_Solver amg, krylov;
  HYPRE_BoomerAMGCreate(&amg);
  HYPRE_BoomerAMGSetAggNumLevels(amg, 1);
  HYPRE_BoomerAMGSetMaxIter(amg, 1);
  HYPRE_BoomerAMGSetTol(amg, 0);
  if (is_cg) {
    HYPRE_ParCSRPCGCreate(MPI_COMM_WORLD, &krylov);
    HYPRE_ParCSRPCGSetTwoNorm(krylov, 1);
    HYPRE_ParCSRPCGSetTol(krylov, tolerance);
    HYPRE_ParCSRPCGSetPrecond(krylov, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, amg);
  } else {
    HYPRE_ParCSRFlexGMRESCreate(MPI_COMM_WORLD, &krylov);
    HYPRE_ParCSRFlexGMRESSetKDim(krylov, 50);
    HYPRE_ParCSRFlexGMRESSetTol(krylov, tolerance);
    HYPRE_ParCSRFlexGMRESSetPrecond(krylov, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, amg);
  }
  double started = now();
  (is_cg ? HYPRE_ParCSRPCGSetup : HYPRE_ParCSRFlexGMRESSetup)(krylov, a, b, x);
  double ready = now();
  (is_cg ? HYPRE_ParCSRPCGSolve : HYPRE_ParCSRFlexGMRESSolve)(krylov, a, b, x);
  double solved = now();

  int iterations;
  double before, after;
  (is_cg ? HYPRE_ParCSRPCGGetNumIterations : HYPRE_ParCSRFlexGMRESGetNumIterations)(krylov, &iterations);
  HYPRE_ParVectorInnerProd(b, b, &before);
  HYPRE_ParCSRMatrixMatvec(-1, a, x, 1, b);
  HYPRE_ParVectorInnerProd(b, b, &after);
  if (rank == 0) {
    printf("{\"iterations\": %d, \"squaredResidual\": %g, \"seconds\": {\"setUp\": %g, \"solve\": %g}}\n", iterations,
           after / before, ready - started, solved - ready);
  }
  HYPRE_Finalize();
  MPI_Finalize();
  return 0;
}
