// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <unistd.h>

#include "core/bytes.h"
#include "input.h"

#define BYTE_ORDER_MARK		0xfeff
#define REPLACEMENT_CHARACTER	0xfffd
#define GUESS_SIZE		2048
#define GUESS_LINE_LENGTH	12

void nt_input_init(struct nt_input *input, struct navtty_source *source)
{
	input->source = source;
	input->at = input->data;
	input->end = input->data;
}

static u32 unit_at(const u8 *bytes, enum nt_encoding encoding)
{
	return nt_load(bytes, 2, encoding == NT_ENCODING_UTF16BE);
}

/*
 * A byte order mark alone proves nothing, since a binary stream may start with those bytes.
 * It takes a line of ASCII with no control code before it. Only after a mark may the text
 * before that line, a title perhaps, be in another script.
 */
static enum nt_encoding try_utf16(const struct nt_input *input, enum nt_encoding encoding)
{
	size_t size = min_t(size_t, nt_input_size(input), GUESS_SIZE);
	bool marked = size >= 2 && unit_at(input->at, encoding) == BYTE_ORDER_MARK;
	unsigned int length = 0;

	for (size_t i = marked ? 2 : 0; i + 1 < size; i += 2) {
		u32 unit = unit_at(input->at + i, encoding);
		bool line_end = unit == '\r' || unit == '\n';

		if (line_end && length >= GUESS_LINE_LENGTH)
			return encoding;
		if ((unit < ' ' && unit != '\t' && !line_end) || (unit > '~' && !marked))
			return NT_ENCODING_BYTES;
		length = unit > '~' || line_end ? 0 : length + 1;
	}
	if (input->ended)
		return length >= GUESS_LINE_LENGTH ? encoding : NT_ENCODING_BYTES;
	return size < GUESS_SIZE ? NT_ENCODING_UNDECIDED : NT_ENCODING_BYTES;
}

enum nt_encoding nt_input_guess_encoding(const struct nt_input *input)
{
	enum nt_encoding little = try_utf16(input, NT_ENCODING_UTF16LE);

	return little == NT_ENCODING_BYTES ? try_utf16(input, NT_ENCODING_UTF16BE) : little;
}

static u8 *put_utf8(u8 *out, u32 code)
{
	static const u8 lead[] = { 0x00, 0xc0, 0xe0, 0xf0 };
	int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	*out++ = lead[more] | code >> (6 * more);
	while (more--)
		*out++ = 0x80 | (code >> (6 * more) & 0x3f);
	return out;
}

/* Half a character stays behind for the next call. */
static void narrow(struct nt_input *input)
{
	u8 *out = input->data + (input->end - input->data);
	size_t i = 0;

	for (; i + 1 < input->wide_size; i += 2) {
		u32 code = unit_at(input->wide + i, input->encoding);

		if ((code & 0xfc00) == 0xd800) {
			u32 low;

			if (i + 3 >= input->wide_size)
				break;
			low = unit_at(input->wide + i + 2, input->encoding);
			if ((low & 0xfc00) == 0xdc00) {
				code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
				i += 2;
			}
		}
		if ((code & ~0x7ff) == 0xd800)
			code = REPLACEMENT_CHARACTER;
		if (code != BYTE_ORDER_MARK)
			out = put_utf8(out, code);
	}
	input->wide_size -= i;
	memmove(input->wide, input->wide + i, input->wide_size);
	input->end = out;
}

void nt_input_set_encoding(struct nt_input *input, enum nt_encoding encoding)
{
	input->encoding = encoding;
	if (encoding == NT_ENCODING_BYTES)
		return;
	input->wide_size = nt_input_size(input);
	memcpy(input->wide, input->at, input->wide_size);
	input->at = input->data;
	input->end = input->data;
	narrow(input);
}

/* Standard input is shared with other processes, so it cannot be made non-blocking. */
static enum nt_step read_some(struct nt_input *input, u8 *to, size_t room, size_t *size)
{
	struct navtty_source *source = input->source;
	ssize_t got = 0;

	if (!source->finishing) {
		if (!nt_source_has_input(source))
			return NT_WAIT;
		got = read(source->fd, to, room);
	}
	if (got < 0 && errno == EAGAIN)
		return NT_WAIT;
	if (got < 0)
		return nt_fail_errno("cannot read %s", source->name);
	input->ended = !got;
	source->file_position += got;
	*size += got;
	return NT_GOT;
}

enum nt_step nt_input_fill(struct nt_input *input)
{
	bool wide = input->encoding >= NT_ENCODING_UTF16LE;
	size_t size = nt_input_size(input);
	enum nt_step step;

	memmove(input->data, input->at, size);
	/* What is read before the encoding is known may have to move to @wide. */
	if (wide)
		step = read_some(input, input->wide + input->wide_size,
				 sizeof(input->wide) - input->wide_size, &input->wide_size);
	else
		step = read_some(input, input->data + size, sizeof(input->wide) - size, &size);
	input->at = input->data;
	input->end = input->data + size;
	if (wide)
		narrow(input);
	return step;
}
