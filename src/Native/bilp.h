/* The C interface of BinaryIlp, an exact solver for 0/1 integer linear programs. C99. MIT licence.
 *
 * Every function but bilp_last_error returns BILP_OK or an error code. After BILP_BAD_HANDLE, BILP_BAD_ARGUMENT or
 * BILP_BUSY the model is as it was. Results are written through the last argument, and only on success.
 * Text is UTF-8. Arrays and text are copied during the call, and an array may be NULL if its count is 0.
 * Different models may be used by different threads at once. One model takes one call at a time, besides bilp_cancel.
 */
#ifndef BILP_H
#define BILP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Errors */

typedef int32_t bilp_code;
enum {
    BILP_OK = 0,
    BILP_BAD_HANDLE = 1,   /* The model was never made, or has been freed. */
    BILP_BAD_ARGUMENT = 2,
    BILP_BAD_FILE = 3,     /* It cannot be opened, or is no model. */
    BILP_NO_VALUE = 4,     /* There is no solution, objective or bound to read. */
    BILP_OVERFLOW = 5,     /* The value is exact, but does not fit 64 bits. */
    BILP_BUSY = 6,         /* Another thread is in a call on this model. */
    BILP_OUT_OF_MEMORY = 7,
    BILP_INTERNAL_ERROR = 8
};

/* Why this thread's latest failed call failed. Never NULL, and valid until its next failure. */
const char *bilp_last_error(void);

/* ---- Models */

/* A handle. It is never 0 and never used twice, so a stale one is an error and no crash. */
typedef int64_t bilp_model;

bilp_code bilp_new(bilp_model *model);

/* Reads OPB, WBO, CNF, WCNF, LP or MPS, plain or gzipped. The model may be extended like any other. */
bilp_code bilp_read(const char *path, bilp_model *model);

/* The reader's doubts about the file, one a line, or "". Valid until the model is freed. */
bilp_code bilp_warnings(bilp_model model, const char **text);

/* Freeing 0 does nothing. */
bilp_code bilp_free(bilp_model model);

/* ---- Variables */

/* Variables and integers are numbered together from 1, in the order in which they were made or read.
 * If v is a 0/1 variable, -v is its complement, 1 - v. */
typedef int32_t bilp_variable;

/* The name may be NULL. The limits are inclusive. */
bilp_code bilp_new_variable(bilp_model model, const char *name, bilp_variable *variable);
bilp_code bilp_new_integer(bilp_model model, int64_t minimum, int64_t maximum, const char *name, bilp_variable *variable);

bilp_code bilp_variable_count(bilp_model model, int32_t *count);

/* The name is "" if none was given. Valid until the model is freed. */
bilp_code bilp_variable_name(bilp_model model, bilp_variable variable, const char **name);

/* The first variable of this name. */
bilp_code bilp_find_variable(bilp_model model, const char *name, bilp_variable *variable);

/* ---- Rows and the objective */

typedef struct bilp_term {
    int64_t coefficient;
    bilp_variable variable;
} bilp_term;

typedef int32_t bilp_relation;
enum { BILP_AT_LEAST = 1, BILP_AT_MOST = 2, BILP_EQUAL = 3, BILP_NOT_EQUAL = 4 };

/* Requires "sum of the terms RELATION side". Sums are exact, however large. */
bilp_code bilp_add_row(bilp_model model, const bilp_term *terms, size_t count, bilp_relation relation, int64_t side);

/* The same, but only where the condition, a 0/1 variable or a complement, is true. */
bilp_code bilp_add_row_if(bilp_model model, bilp_variable condition, const bilp_term *terms, size_t count,
                          bilp_relation relation, int64_t side);

/* Each replaces the objective. Without one, any solution is optimal. */
bilp_code bilp_minimize(bilp_model model, const bilp_term *terms, size_t count, int64_t constant);
bilp_code bilp_maximize(bilp_model model, const bilp_term *terms, size_t count, int64_t constant);

/* ---- Options. Each holds for all later solves, until it is set again. */

/* Work is counted and not timed, so a solve under this limit repeats on every machine. There is none at first. */
bilp_code bilp_set_work_limit(bilp_model model, int64_t units); /* INT64_MAX for none. */
bilp_code bilp_set_time_limit(bilp_model model, double seconds); /* INFINITY for none. */
bilp_code bilp_set_memory_limit(bilp_model model, int64_t bytes); /* 1 GiB at first. */
bilp_code bilp_set_gap(bilp_model model, double share); /* Stop within this share of the objective. 0 at first. */
bilp_code bilp_set_threads(bilp_model model, int32_t threads); /* 1 at first. */
bilp_code bilp_set_seed(bilp_model model, int32_t seed);

typedef struct bilp_hint {
    int64_t value;
    bilp_variable variable;
} bilp_hint;

/* Values that a good solution probably has. They may be few, or wrong. */
bilp_code bilp_set_hints(bilp_model model, const bilp_hint *hints, size_t count);

/* 0/1 variables or complements that must be true. A count of 0 lifts them. */
bilp_code bilp_set_assumptions(bilp_model model, const bilp_variable *assumptions, size_t count);

/* ---- Solving */

enum { BILP_UNKNOWN = 0, BILP_FEASIBLE = 1, BILP_OPTIMAL = 2, BILP_INFEASIBLE = 3 };
enum {
    BILP_STOP_FINISHED = 0,
    BILP_STOP_WORK_LIMIT = 1,
    BILP_STOP_TIME_LIMIT = 2,
    BILP_STOP_GAP = 3,
    BILP_STOP_CANCELLED = 4,
    BILP_STOP_MEMORY_LIMIT = 5
};

typedef struct bilp_result {
    int32_t status;      /* BILP_UNKNOWN to BILP_INFEASIBLE. With the two between, there is a solution. */
    int32_t stop_reason; /* BILP_STOP_... */
    int64_t work;
    int64_t nodes;
} bilp_result;

/* A limit or a cancellation is no error: the result holds what was found by then. */
bilp_code bilp_solve(bilp_model model, bilp_result *result);

/* Ends the running solve soon, or the next one if none runs. Any thread may call it, but no signal handler. */
bilp_code bilp_cancel(bilp_model model);

/* These read the latest solve, even if the model has been changed since. No solution is better than the bound. */
bilp_code bilp_value(bilp_model model, bilp_variable variable, int64_t *value);
bilp_code bilp_objective(bilp_model model, int64_t *value);
bilp_code bilp_bound(bilp_model model, int64_t *value);

/* The objective of a file with fractions is the file's times this factor, which makes it whole. Otherwise it is 1. */
bilp_code bilp_objective_scale(bilp_model model, int64_t *factor);

#ifdef __cplusplus
}
#endif

#endif
