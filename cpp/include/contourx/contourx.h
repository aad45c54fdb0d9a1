/* The C interface of contourx. Link contourx::contourx or contourx::shared.
 *
 * A function that returns int gives CONTOURX_OK or an error, whose cause contourx_message() then
 * tells. Nothing is thrown or printed. States are rows of doubles, one state after another, and NaN
 * marks a gap. Columns are counted from 0. Handles never change, so threads may share them. */
#ifndef CONTOURX_H
#define CONTOURX_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
  CONTOURX_OK = 0,
  CONTOURX_INPUT_ERROR = 1, /* The data or an argument cannot be used. */
  CONTOURX_FIT_ERROR = 2,   /* The input was acceptable, but no trustworthy result was reached. */
  CONTOURX_OUT_OF_MEMORY = 3,
  CONTOURX_OTHER_ERROR = 4
};
enum { CONTOURX_LIKELIHOOD = 0, CONTOURX_PREDICTIVE = 1, CONTOURX_BLOCK_MAXIMA = 2 };
/* As the formulas of <contourx/space.hpp>. */
enum {
  CONTOURX_LINEAR = 0,
  CONTOURX_SQRT = 1,
  CONTOURX_COMPONENTS = 2,
  CONTOURX_WIND_WAVE = 3,
  CONTOURX_STEEPNESS = 4,
  CONTOURX_PRODUCT = 5,
  CONTOURX_WIND_CURVE = 6
};
/* As the quantities of <contourx/record.hpp>. */
enum {
  CONTOURX_UNKNOWN = 0,
  CONTOURX_WAVE_HEIGHT = 1,
  CONTOURX_WAVE_PERIOD = 2,
  CONTOURX_WIND_SPEED = 3,
  CONTOURX_DIRECTION = 4,
  CONTOURX_MISALIGNMENT = 5,
  CONTOURX_TURBULENCE = 6,
  CONTOURX_WAVE_STEEPNESS = 7
};

const char* contourx_version(void);
/* Of this thread's last error. It lasts until that thread's next error. */
const char* contourx_message(void);

/* The places of the values that are the maximum within +-half_window. `peaks` needs room for
 * n / (half_window + 1) + 1. */
int contourx_decluster(const double* values, size_t n, size_t half_window, size_t* peaks,
                       size_t* count);

/* The generalised Pareto fit of excesses, with its shape between two bounds such as -1 and 0. */
int contourx_fit_gp(const double* excesses, size_t n, double lower, double upper, double* scale,
                    double* shape);

/* Start from contourx_default_options. docs/direct-iform.md explains each. */
typedef struct contourx_options {
  double time_step, separation, block; /* Hours. */
  double exceedance;
  double shape_lower, shape_upper;
  double years; /* 0 takes the observed time. */
  int resolution;
  int tail;
  int space, space_first, space_second; /* A formula, and its columns. */
  int threads;                          /* 0 uses every CPU. */
} contourx_options;

void contourx_default_options(contourx_options* options);

/* What a column is. The checks and the physical floors follow from it. */
typedef struct contourx_column {
  int quantity;
  double unit;      /* Its size in metres, seconds, m/s or degrees, such as 0.3048 for feet. */
  const char* name; /* For messages. It may be null. */
} contourx_column;

/* The texts last as long as the handle that the doubt came from. */
typedef struct contourx_doubt {
  const char* kind; /* Such as "missing_season". doubts.hpp lists them. */
  const char* message;
  size_t column;
  double value, limit; /* What was found, and what it was set against. */
} contourx_doubt;

typedef struct contourx_fit contourx_fit;
typedef struct contourx_contour contourx_contour;

/* Direct-IFORM. The states are copied. Null options are the defaults. */
int contourx_fit_create(const double* states, size_t rows, size_t variables,
                        const contourx_options* options, contourx_fit** fit);
/* The same with a description of each column, without which most checks cannot be made. `start` is
 * the first row's time in seconds since 1970, by which messages name dates. It may be null. */
int contourx_fit_create_described(const double* states, size_t rows, size_t variables,
                                  const contourx_column* columns, const double* start,
                                  const contourx_options* options, contourx_fit** fit);
void contourx_fit_free(contourx_fit* fit);

/* What deserves doubt in the record or the fit, such as a fill value. A text lasts as long as its
 * handle, and is empty beyond the count. */
size_t contourx_fit_doubt_count(const contourx_fit* fit);
const char* contourx_fit_doubt(const contourx_fit* fit, size_t number);
int contourx_fit_doubt_details(const contourx_fit* fit, size_t number, contourx_doubt* doubt);

/* The contour for a return period in years. It stays valid when its fit is freed. */
int contourx_contour_create(const contourx_fit* fit, double return_period,
                            contourx_contour** contour);
/* The inner and outer confidence contours at a level such as 0.9, by the block bootstrap. */
int contourx_band_create(const contourx_fit* fit, double return_period, double level,
                         size_t replicates, size_t seed, contourx_contour** inner,
                         contourx_contour** outer);
/* From a file that Python wrote with contourx.export. */
int contourx_contour_read(const char* path, contourx_contour** contour);
void contourx_contour_free(contourx_contour* contour);

size_t contourx_contour_variables(const contourx_contour* contour);
/* A column's name, and its unit as it was exported. Each is empty where it is not known. */
const char* contourx_contour_name(const contourx_contour* contour, size_t column);
const char* contourx_contour_unit(const contourx_contour* contour, size_t column);
/* An error unless a state of this size suits the contour. */
int contourx_check_state(const contourx_contour* contour, size_t size);
/* The doubts of its record and its fit, and those of its own review. */
size_t contourx_contour_doubt_count(const contourx_contour* contour);
const char* contourx_contour_doubt(const contourx_contour* contour, size_t number);
int contourx_contour_doubt_details(const contourx_contour* contour, size_t number,
                                   contourx_doubt* doubt);

int contourx_contour_contains(const contourx_contour* contour, const double* state, int* inside);
/* The return period in years of the contour through a state: 0 if it is too common to rate. */
int contourx_contour_return_period_of(const contourx_contour* contour, const double* state,
                                      double* years);
/* Gives the number of corners, and writes as many of them as there is room for. */
int contourx_contour_vertices(const contourx_contour* contour, double* states, size_t room,
                              size_t* count);

/* A design condition: a variable's largest value where `count` other columns have these values. It
 * is NaN if the contour has no such state. */
int contourx_contour_upper(const contourx_contour* contour, size_t variable, size_t count,
                           const size_t* columns, const double* values, double* upper);
/* The state on the contour with the largest response. `context` is passed on to each call. */
int contourx_contour_worst_state(const contourx_contour* contour,
                                 double (*response)(const double* state, void* context),
                                 void* context, double* state);

#ifdef __cplusplus
}
#endif

#endif
