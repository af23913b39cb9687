/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the fuzzers of framers, decoders and layouts do with their records. */
#ifndef NAVTTY_FUZZ_EXERCISE_H
#define NAVTTY_FUZZ_EXERCISE_H

#include <stdlib.h>

#include "extras.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

static inline void require(bool condition)
{
	if (!condition)
		abort();
}

static inline void check_json(const struct navtty_record *record)
{
	size_t size;
	const char *json = navtty_record_to_json(record, &size);

	require(json && json[size - 1] == '\n');
	for (size_t i = 0; i < size - 1; i++)
		require(nt_is_printable(json[i]));
}

/* A specification with a choice for each of the format's options, taken from @seed */
static inline void choose_format(struct nt_buffer *text, u8 id, u8 seed)
{
	const struct nt_format *format = nt_format(id);

	nt_buffer_add_text(text, format ? format->name : "auto");
	for (const struct nt_option *option = format ? format->options : NULL;
	     seed && option && option->name; option++) {
		unsigned int count = 1;

		while (option->choices[count])
			count++;
		nt_buffer_printf(text, ",%s=%s", option->name, option->choices[seed % count]);
		seed /= count;
	}
	require(nt_buffer_text(text));
}

/* Parse in pieces of @piece bytes, and return a hash of the records' headers. */
static inline u64 parse_and_convert(const char *formats, const char *target, const u8 *data,
				    size_t size, size_t piece)
{
	struct navtty_parser *parser = navtty_parser_new(formats);
	struct navtty_encoder *encoder = target ? navtty_encoder_new(target) : NULL;
	struct navtty_converter *converter = encoder ? navtty_converter_new(encoder) : NULL;
	const struct navtty_record *record;
	size_t pushed = 0, joined = 0, converted;
	u64 hash = 0;

	while (parser && joined < size) {
		if (pushed == size)
			navtty_parser_pause(parser, NAVTTY_PAUSE_END);
		pushed += navtty_parser_push(parser, data + pushed, min(piece, size - pushed));
		while ((record = navtty_parser_next(parser))) {
			require(joined + record->header.raw_size <= size &&
				!memcmp(record->raw, data + joined, record->header.raw_size));
			joined += record->header.raw_size;
			hash = hash * 1000003 + (record->header.format << 16) + record->header.size;
			if (!converter)
				continue;
			check_json(record);
			navtty_converter_add(converter, record, &converted);
		}
	}
	if (converter)
		navtty_converter_add(converter, NULL, &converted);
	navtty_converter_free(converter);
	navtty_encoder_free(encoder);
	navtty_parser_free(parser);
	return hash;
}

#endif /* NAVTTY_FUZZ_EXERCISE_H */
