/* The line protocol in C, for one op: the Kalman filter of eqs. (3) and (4).
 *
 *     cc -O2 -o filter examples/filter.c
 *     lqgopt oracle check --command ./filter
 *
 * Requests are JSON without spaces, and no key of this op occurs twice, so strstr is parser
 * enough. A larger program should use a JSON library.
 */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int rows, columns;
    double *entries;
} Matrix;

#define AT(X, i, j) (X).entries[(i) * (X).columns + (j)]

static Matrix zeros(int rows, int columns) {
    Matrix X = {rows, columns, calloc((size_t)rows * columns + 1, sizeof(double))};
    if (!X.entries) abort();
    return X;
}

/* The list of rows after `key`, which is written with its quotes and colon. */
static Matrix read_matrix(char *line, const char *key) {
    char *start = strstr(line, key), *end = start ? strstr(start, "]]") : NULL;
    if (!end) return zeros(0, 0);
    start += strlen(key);
    int rows = -1, count = 1;
    for (char *c = start; c < end; c++) rows += *c == '[', count += *c == ',';
    Matrix X = zeros(rows, count / rows);
    for (int k = 0; k < X.rows * X.columns; k++)
        X.entries[k] = strtod(start + strspn(start, "[],"), &start);
    return X;
}

/* 17 significant digits keep every bit of a double. */
static void print_matrix(const char *before, Matrix X) {
    printf("%s[", before);
    for (int i = 0; i < X.rows; i++) {
        printf(i ? ",[" : "[");
        for (int j = 0; j < X.columns; j++) printf(j ? ",%.17g" : "%.17g", AT(X, i, j));
        printf("]");
    }
    printf("]");
}

/* out += sign * X v */
static void add_product(double *out, double sign, Matrix X, const double *v) {
    for (int i = 0; i < X.rows; i++)
        for (int j = 0; j < X.columns; j++) out[i] += sign * AT(X, i, j) * v[j];
}

static void filter(char *line) {
    Matrix A = read_matrix(line, "\"A\":"), B = read_matrix(line, "\"B\":");
    Matrix C = read_matrix(line, "\"C\":"), L = read_matrix(line, "\"L\":");
    Matrix y = read_matrix(line, "\"y\":"), u = read_matrix(line, "\"u\":");
    int n = A.rows, m = C.rows, steps = y.rows;
    Matrix predicted = zeros(steps + 1, n), filtered = zeros(steps, n);

    if (A.columns != n || B.rows != n || C.columns != n || L.rows != n || L.columns != m ||
        y.columns != m || u.rows != steps || u.columns != B.columns) {
        printf("{\"error\":\"the shapes do not fit\"}\n");
    } else {
        for (int t = 0; t < steps; t++) {
            double *innovation = &AT(y, t, 0), *now = &AT(filtered, t, 0);
            add_product(innovation, -1, C, &AT(predicted, t, 0));
            memcpy(now, &AT(predicted, t, 0), n * sizeof(double));
            add_product(now, 1, L, innovation);               /* eq. (3) */
            add_product(&AT(predicted, t + 1, 0), 1, A, now); /* eq. (4) */
            add_product(&AT(predicted, t + 1, 0), 1, B, &AT(u, t, 0));
        }
        print_matrix("{\"output\":{\"x_predicted\":", predicted);
        print_matrix(",\"x_filtered\":", filtered);
        printf("}}\n");
    }
    Matrix all[] = {A, B, C, L, y, u, predicted, filtered};
    for (size_t k = 0; k < sizeof all / sizeof *all; k++) free(all[k].entries);
}

int main(void) {
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, stdin) > 0) {
        if (strstr(line, "\"op\":\"filter\""))
            filter(line);
        else
            printf("{\"unsupported\":true}\n");
        fflush(stdout); /* The oracle waits for each answer before it asks again. */
    }
    free(line);
    return 0;
}
