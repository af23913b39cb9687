// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Undoes what editors, Windows and pasting from a report do to a text file. */
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>

#include "error.h"
#include "plain_text.h"

#define UTF8_PER_UNIT_MAX	2	/* bytes out per byte of UTF-16 or UTF-32 */

/* Longer patterns come first. */
static const struct {
	const char *typed;
	const char *meant;
} replacements[] = {
	{ "\r\r\n", "\n" }, { "\r\n", "\n" }, { "\r", "\n" },
	{ "\t", " " }, { "\f", " " }, { "\v", " " },
	{ "\x1a", "" },					/* the end of a DOS file */
	{ "\ufeff", "" }, { "\u200b", "" },		/* byte order mark, zero-width space */
	{ "\u00a0", " " }, { "\u202f", " " },		/* no-break spaces */
	{ "\u2212", "-" }, { "\u2013", "-" },		/* minus sign, en dash */
	{ "\u201c", "\"" }, { "\u201d", "\"" },
};

/* With no byte order mark, the zeros of an ASCII first character tell. */
static const char *wide_encoding(const u8 *bytes, size_t size)
{
	if (size < 4)
		return NULL;
	if (!bytes[0] && !bytes[1])
		return "UTF-32BE";
	if (!bytes[2] && !bytes[3])
		return "UTF-32LE";
	if (!bytes[1] || !memcmp(bytes, "\xff\xfe", 2))
		return "UTF-16LE";
	if (!bytes[0] || !memcmp(bytes, "\xfe\xff", 2))
		return "UTF-16BE";
	return NULL;
}

static int narrow(const char *encoding, const u8 *bytes, size_t size, struct nt_buffer *utf8)
{
	size_t room = size * UTF8_PER_UNIT_MAX;
	char *out = (char *)nt_buffer_extend(utf8, room);
	char *in = (char *)bytes;
	iconv_t converter;

	if (!out)
		return nt_fail(ENOMEM, "out of memory");
	converter = iconv_open("UTF-8", encoding);
	if ((intptr_t)converter == -1)
		return nt_fail_errno("cannot read %s", encoding);
	iconv(converter, &in, &size, &out, &room);
	iconv_close(converter);
	if (size)
		return nt_fail(EILSEQ, "it starts as %s text but is none; save it as UTF-8",
			       encoding);
	utf8->size -= room;
	return 0;
}

/* Append the plain form of what @bytes start with, and return how many that took. */
static size_t add_plain(struct nt_buffer *text, const u8 *bytes, size_t size)
{
	for (size_t i = 0; i < ARRAY_SIZE(replacements); i++) {
		size_t length = strlen(replacements[i].typed);

		if (length <= size && !memcmp(bytes, replacements[i].typed, length)) {
			nt_buffer_add_text(text, replacements[i].meant);
			return length;
		}
	}
	nt_buffer_add_byte(text, *bytes);
	return 1;
}

static int add_utf8(struct nt_buffer *text, const u8 *bytes, size_t size)
{
	if (size && memchr(bytes, '\0', size))
		return nt_fail(EILSEQ, "it is not a text file");
	for (size_t at = 0; at < size;)
		at += add_plain(text, bytes + at, size - at);
	return nt_buffer_text(text) ? 0 : nt_fail(ENOMEM, "out of memory");
}

int nt_decode_plain_text(const u8 *bytes, size_t size, struct nt_buffer *text)
{
	const char *encoding = wide_encoding(bytes, size);
	struct nt_buffer utf8 = {};
	int result;

	if (!encoding)
		return add_utf8(text, bytes, size);
	result = narrow(encoding, bytes, size, &utf8);
	if (!result)
		result = add_utf8(text, utf8.data, utf8.size);
	nt_buffer_release(&utf8);
	return result;
}

int nt_read_plain_text(const char *path, size_t size_max, struct nt_buffer *text)
{
	FILE *file = fopen(path, "re");
	u8 *bytes = file ? malloc(size_max + 1) : NULL;
	size_t size = bytes ? fread(bytes, 1, size_max + 1, file) : 0;
	int result;

	if (!bytes || ferror(file))
		result = nt_fail_errno("cannot read it");
	else if (size > size_max)
		result = nt_fail(EFBIG, "it is larger than %zu bytes", size_max);
	else
		result = nt_decode_plain_text(bytes, size, text);
	free(bytes);
	if (file)
		fclose(file);
	return result;
}
