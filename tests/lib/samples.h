/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Input for tests: seeded random numbers, the format vectors, and the real recordings. */
#ifndef NAVTTY_TESTS_SAMPLES_H
#define NAVTTY_TESTS_SAMPLES_H

#include <glob.h>

#include "buffer.h"

/* Written by tests/formats/vector.py */
#define VECTORS		"build/vectors/"
#define CORPUS		"../shared/corpus/"

u64 next_random(u64 *seed);
double random_between(u64 *seed, double low, double high);
void add_random_bytes(struct nt_buffer *buffer, u64 *seed, size_t size);

/* Exits if the file cannot be read. */
void add_file(struct nt_buffer *buffer, const char *path);

struct vector {
	char *specification;
	struct nt_buffer telegram;
};

/* All of them, up to a row without a specification. They are read once. */
const struct vector *all_vectors(void);

/* False if the recordings are not here */
bool find_recordings(glob_t *paths);

#endif /* NAVTTY_TESTS_SAMPLES_H */
