// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Says what bytes that held no frame look like, and what to do about it. */
#include <stdlib.h>

#include "core/bytes.h"
#include "source.h"

#define NAMES_MAX	6
#define QUOTE_SIZE	40
#define TELLING_SIZE	32
#define ARBITRARY_SIZE	1024

struct trial {
	size_t frame_bytes;
	size_t frames;
	u16 formats[NAMES_MAX];
	size_t format_count;
};

static void add_format(struct trial *trial, u16 format)
{
	for (size_t i = 0; i < trial->format_count; i++)
		if (trial->formats[i] == format)
			return;
	if (trial->format_count < NAMES_MAX)
		trial->formats[trial->format_count++] = format;
}

static void drain(struct navtty_parser *parser, struct trial *trial)
{
	const struct navtty_record *record;

	while ((record = navtty_parser_next(parser))) {
		if (record->header.type != NAVTTY_RECORD_FRAME)
			continue;
		trial->frames++;
		trial->frame_bytes += record->header.raw_size;
		add_format(trial, record->header.format);
	}
}

static struct trial try_formats(const char *formats, const u8 *bytes, size_t size)
{
	struct navtty_parser *parser = navtty_parser_new(formats);
	struct trial trial = {};

	if (!parser)
		return trial;
	for (size_t at = 0; at < size; drain(parser, &trial))
		at += navtty_parser_push(parser, bytes + at, size - at);
	navtty_parser_pause(parser, NAVTTY_PAUSE_END);
	drain(parser, &trial);
	navtty_parser_free(parser);
	return trial;
}

static bool say(struct nt_buffer *out, const char *finding)
{
	nt_buffer_add_text(out, finding);
	return true;
}

static void list_formats(struct nt_buffer *out, const struct trial *trial, const char *last_joint)
{
	for (size_t i = 0; i < trial->format_count; i++) {
		if (i)
			nt_buffer_add_text(out, i + 1 < trial->format_count ? ", " : last_joint);
		nt_buffer_add_text(out, navtty_format_name(trial->formats[i]));
	}
}

static size_t count_bytes(const struct nt_buffer *sample, bool (*is_of_kind)(u8 byte))
{
	size_t count = 0;

	for (size_t i = 0; i < sample->size; i++)
		count += is_of_kind(sample->data[i]);
	return count;
}

static bool is_text(u8 byte)
{
	return nt_is_printable(byte) || nt_is_line_end(byte) || byte == '\t';
}

/* A receiver that runs too fast sees each bit as several, so a byte has few edges. */
static bool has_few_edges(u8 byte)
{
	unsigned int on_the_wire = byte << 1 | 0x200;

	return hweight64((on_the_wire ^ on_the_wire >> 1) & 0x1ff) <= 3;
}

static bool is_zero(u8 byte)
{
	return !byte;
}

static bool is_mostly(const struct navtty_source *source, enum navtty_reject_reason reason)
{
	return 2 * source->rejected_bytes[reason] > source->counter[NAVTTY_COUNTER_REJECTED_BYTES];
}

/* Each of these writes its finding and returns true, or does neither. */

static bool find_silence(const struct navtty_source *source, struct nt_buffer *out)
{
	bool is_udp = !strncmp(source->name, "udp:", strlen("udp:"));
	const char *port = is_udp ? source->name + strlen("udp:") : "";

	if (source->sample.size)
		return false;
	if (source->line.baud)
		return say(out, "the line is silent; check the cable and the sensor's output");
	if (!is_udp || strchr(port, ':'))
		return say(out, "the input is empty or silent");
	nt_buffer_printf(out, "loopback is silent; udp:0.0.0.0:%s listens on the network", port);
	return true;
}

static bool find_zeros(const struct navtty_source *source, struct nt_buffer *out)
{
	return count_bytes(&source->sample, is_zero) == source->sample.size &&
	       say(out, "every byte is zero: a break, swapped wires or a wrong baud rate");
}

static bool find_archive(const struct navtty_source *source, struct nt_buffer *out)
{
	static const char *const magics[] = {
		"\x1f\x8b\x08", "PK\x03\x04", "BZh9", "\xfd\x37zXZ", "\x28\xb5\x2f\xfd",
	};

	for (size_t i = 0; i < ARRAY_SIZE(magics); i++)
		if (nt_starts_with(source->sample.data, source->sample.size, magics[i]))
			return say(out, "the file is compressed; unpack it, or pipe it in");
	return false;
}

static bool find_other_formats(const struct navtty_source *source, struct nt_buffer *out)
{
	struct trial trial = {};

	if (source->formats)
		trial = try_formats(NULL, source->sample.data, source->sample.size);
	if (!trial.frames)
		return false;
	nt_buffer_add_text(out, "the input holds ");
	list_formats(out, &trial, " and ");
	return say(out, ", not what was named; without -f, formats are detected");
}

static bool find_spoiled_frames(const struct navtty_source *source, struct nt_buffer *out)
{
	if (is_mostly(source, NAVTTY_REJECT_CHECKSUM))
		return say(out, "there are telegrams, but each has a bad checksum");
	if (is_mostly(source, NAVTTY_REJECT_SYNTAX))
		return say(out, "there are telegrams, but their fields are malformed");
	return 10 * source->rejected_bytes[NAVTTY_REJECT_LINE_ERROR] >
	       source->counter[NAVTTY_COUNTER_REJECTED_BYTES] &&
	       say(out, "many bytes have line errors: a wrong baud rate or parity");
}

static bool find_parity_bit(const struct navtty_source *source, struct nt_buffer *out)
{
	const struct nt_buffer *sample = &source->sample;
	u8 *stripped = malloc(sample->size);
	struct trial trial;

	if (!stripped)
		return false;
	for (size_t i = 0; i < sample->size; i++)
		stripped[i] = sample->data[i] & 0x7f;
	trial = try_formats(NULL, stripped, sample->size);
	free(stripped);
	return 2 * trial.frame_bytes > sample->size &&
	       say(out, "this is text with a parity bit, read as 8 data bits; try 7E1 or 7O1");
}

static bool covers(const struct nt_format *format, const u8 *bytes, size_t size)
{
	return 4 * try_formats(format->name, bytes, size).frame_bytes >= 3 * size;
}

/* A format that would fit arbitrary bytes or words as well says nothing about these. */
static bool fits(const struct nt_format *format, const struct nt_buffer *sample)
{
	static const u8 words[] = "any words at all\r\n";
	u8 arbitrary[ARBITRARY_SIZE];
	unsigned int seed = 1;

	if (format->framing == NT_BUNDLE || !(format->flags & (NT_WEAK | NT_NAMED_ONLY)) ||
	    (format->flags & NT_GAP_FRAMED && !format->sums) ||
	    !covers(format, sample->data, sample->size))
		return false;
	for (size_t i = 0; i < sizeof(arbitrary); i++)
		arbitrary[i] = rand_r(&seed);
	return !covers(format, arbitrary, sizeof(arbitrary)) &&
	       !covers(format, words, sizeof(words) - 1);
}

static bool find_format_to_name(const struct navtty_source *source, struct nt_buffer *out)
{
	struct nt_format_cursor cursor = {};
	const struct nt_format *format;
	struct trial found = {};

	while ((format = nt_format_next(&cursor)))
		if (fits(format, &source->sample))
			add_format(&found, format->id);
	if (!found.format_count)
		return false;
	nt_buffer_add_text(out, "the bytes fit ");
	list_formats(out, &found, " or ");
	nt_buffer_printf(out, ", but cannot prove it; the format must be named, as in -f %s",
			 navtty_format_name(found.formats[0]));
	return true;
}

static bool find_cut_frame(const struct navtty_source *source, struct nt_buffer *out)
{
	return is_mostly(source, NAVTTY_REJECT_TRUNCATED) &&
	       say(out, "telegrams start, but are cut short");
}

static bool find_text(const struct navtty_source *source, struct nt_buffer *out)
{
	const struct nt_buffer *sample = &source->sample;

	if (10 * count_bytes(sample, is_text) < 9 * sample->size)
		return false;
	nt_buffer_add_text(out, "this is text of an unknown format, or of one that must be named "
				"with -f; it starts \"");
	for (size_t i = 0; i < min_t(size_t, sample->size, QUOTE_SIZE); i++)
		nt_buffer_add_byte(out, nt_is_printable(sample->data[i]) ? sample->data[i] : ' ');
	nt_buffer_add_byte(out, '"');
	return true;
}

static bool find_garbage(const struct navtty_source *source, struct nt_buffer *out)
{
	const struct nt_buffer *sample = &source->sample;

	if (sample->size >= TELLING_SIZE &&
	    10 * count_bytes(sample, has_few_edges) >= 9 * sample->size)
		return say(out, "this looks like a wrong baud rate: the sensor sends more slowly");
	return say(out, "this is binary: a wrong baud rate, or a format that must be named");
}

const char *navtty_source_diagnose(struct navtty_source *source)
{
	static bool (*const checks[])(const struct navtty_source *source, struct nt_buffer *out) = {
		find_silence, find_zeros, find_archive, find_other_formats, find_spoiled_frames,
		find_format_to_name, find_parity_bit, find_cut_frame, find_text, find_garbage,
	};
	size_t i = 0;

	if (source->counter[NAVTTY_COUNTER_FRAMES])
		return NULL;
	nt_buffer_clear(&source->diagnosis);
	while (!checks[i](source, &source->diagnosis))
		i++;
	return nt_buffer_text(&source->diagnosis) ?: "out of memory";
}
