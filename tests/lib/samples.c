// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "samples.h"

#define VECTORS_MAX	2000

/* SplitMix64 */
u64 next_random(u64 *seed)
{
	u64 mixed = *seed += 0x9e3779b97f4a7c15ULL;

	mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9ULL;
	mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111ebULL;
	return mixed ^ mixed >> 31;
}

double random_between(u64 *seed, double low, double high)
{
	return low + (high - low) * (double)(next_random(seed) >> 11) / (double)BIT_ULL(53);
}

void add_random_bytes(struct nt_buffer *buffer, u64 *seed, size_t size)
{
	for (size_t left = size; left; left -= min(left, sizeof(u64))) {
		u64 word = next_random(seed);

		nt_buffer_add(buffer, &word, min(left, sizeof(word)));
	}
}

void add_file(struct nt_buffer *buffer, const char *path)
{
	FILE *file = fopen(path, "re");
	u8 piece[4096];
	size_t size;

	if (!file)
		err(EXIT_FAILURE, "%s", path);
	while ((size = fread(piece, 1, sizeof(piece), file)))
		nt_buffer_add(buffer, piece, size);
	fclose(file);
}

const struct vector *all_vectors(void)
{
	static struct vector vectors[VECTORS_MAX + 1];
	static struct nt_buffer index;
	struct vector *vector = vectors;
	char *rest, *line, path[64];

	if (index.size)
		return vectors;
	add_file(&index, VECTORS "index.txt");
	rest = (char *)nt_buffer_text(&index);
	for (; (line = strsep(&rest, "\n")) && *line && vector < vectors + VECTORS_MAX; vector++) {
		snprintf(path, sizeof(path), VECTORS "%s.bin", strsep(&line, " "));
		add_file(&vector->telegram, path);
		vector->specification = line;
	}
	return vectors;
}

bool find_recordings(glob_t *paths)
{
	return !glob(CORPUS "{*,*/synthetic}/*.{log,bin,pd0,nmea}", GLOB_BRACE, NULL, paths);
}
