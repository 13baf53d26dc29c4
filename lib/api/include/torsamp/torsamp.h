/* The C interface of torsamp: sampling on arrays, and the tables of any result. It needs C99.
 *
 * Options are lists of strings that end with NULL. Each is "name=value", or "name" for a switch,
 * spelled as the program's options are, without the dashes. A list that is NULL is empty.
 *
 * A call that returns an int gives TORSAMP_OK, or else changes nothing and leaves a message for
 * torsamp_last_error(). One thread at a time may use an object. */
#ifndef TORSAMP_TORSAMP_H
#define TORSAMP_TORSAMP_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { TORSAMP_OK = 0, TORSAMP_FAILED = 1, TORSAMP_BAD_INPUT = 2 };

typedef struct torsamp_sampler torsamp_sampler;
typedef struct torsamp_result torsamp_result;
typedef struct torsamp_table torsamp_table;

#pragma GCC visibility push(default)

/* Numbers that are read where they lie, with a row for each particle. Strides count numbers, not
 * bytes: double u[n][3] is {u, n, 3, 3, 1, 0}. An array that is not given is a NULL pointer. */
typedef struct torsamp_array {
  const void* data;
  size_t rows, columns;
  ptrdiff_t row_stride, column_stride;
  int is_float; /* or else double */
} torsamp_array;

/* One line on this thread's last failure. It lasts until the next one. */
const char* torsamp_last_error(void);

/* Takes temperature, which it needs, and units, dimensions, symmetry, bins, degree, axis,
 * body-axis, frame, director-fold, layers, walls and skip; for molecules from and to, dipole, or
 * normal.
 */
int torsamp_sampler_new(const char* const* options, torsamp_sampler** sampler);
void torsamp_sampler_free(torsamp_sampler* sampler);

/* Axes are vectors of any length, angles in a plane, or with body-axis quaternions (w, i, j, k).
 * Torques have three columns, or in a plane one; either every frame has them, or none. Positions,
 * from the box's corner, forces and the box's edges are for layers. */
int torsamp_sampler_add_frame(torsamp_sampler* sampler, const torsamp_array* axes,
                              const torsamp_array* torques, const torsamp_array* positions,
                              const torsamp_array* forces, const torsamp_array* box);

/* For molecules. `atoms` has the columns: the molecule's number from 1, the mass and, for dipoles,
 * the charge. `names` has one for each atom. */
int torsamp_sampler_set_atoms(torsamp_sampler* sampler, const char* const* names,
                              const torsamp_array* atoms);

/* A frame of those atoms. The rows of `cell` are the periodic box's three edges. */
int torsamp_sampler_add_atoms(torsamp_sampler* sampler, const torsamp_array* positions,
                              const torsamp_array* forces, const torsamp_array* cell);

/* The time between frames. Without it, time is counted in frames. */
int torsamp_sampler_set_interval(torsamp_sampler* sampler, double interval, const char* unit);

/* Stores a line with the samples: a warning, which every table repeats, or else a note. */
int torsamp_sampler_remark(torsamp_sampler* sampler, const char* line, int is_warning);

/* Writes the frames so far as a result file, in one step. */
int torsamp_sampler_save(const torsamp_sampler* sampler, const char* path, int replace);

/* The frames so far, or run directories and result files, pooled. A result does not change. */
int torsamp_sampler_result(const torsamp_sampler* sampler, torsamp_result** result);
int torsamp_result_open(const char* const* sources, int skip_damaged, torsamp_result** result);
void torsamp_result_free(torsamp_result* result);

/* What the command of that name prints, such as "profile" or "summary". */
int torsamp_result_table(torsamp_result* result, const char* name, const char* const* options,
                         torsamp_table** table);
void torsamp_table_free(torsamp_table* table);

/* These pointers last as long as the table. Each is NULL past the last column, row or line. */
size_t torsamp_table_rows(const torsamp_table* table);
const char* torsamp_table_column(const torsamp_table* table, size_t column);
const double* torsamp_table_numbers(const torsamp_table* table, size_t column); /* NULL for text */
const char* torsamp_table_text(const torsamp_table* table, size_t column, size_t row);
const char* torsamp_table_note(const torsamp_table* table, size_t line);
const char* torsamp_table_warning(const torsamp_table* table, size_t line);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
