// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "lines.h"
#include "print.h"

#define END_OF_INPUT	(-1)
#define BYTE_ORDER_MARK	"\xef\xbb\xbf"

enum encoding { UNDECIDED, UTF8, UTF16_LE, UTF16_BE };

struct lines {
	int fd;
	int error;
	int output_status;
	bool ended;
	bool after_cr;
	enum encoding encoding;
	size_t start, end;
	unsigned char input[65536];
	char line[LINE_SIZE_MAX + 3];
};

struct lines *lines_open(const char *path)
{
	int fd = strcmp(path, "-") ? open(path, O_RDONLY | O_CLOEXEC) : dup(STDIN_FILENO);
	struct lines *lines = fd < 0 ? NULL : calloc(1, sizeof(*lines));

	if (lines)
		lines->fd = fd;
	else if (fd >= 0)
		close(fd);
	return lines;
}

int lines_close(struct lines *lines)
{
	int status = lines->output_status ?: print_flush();

	close(lines->fd);
	free(lines);
	return status;
}

/* Whether @count bytes can be had */
static bool fill(struct lines *lines, size_t count)
{
	while (lines->end - lines->start < count && !lines->ended) {
		ssize_t got = 0;

		memmove(lines->input, lines->input + lines->start, lines->end - lines->start);
		lines->end -= lines->start;
		lines->start = 0;
		lines->output_status = print_flush();
		if (!lines->output_status && !stop_requested)
			got = read(lines->fd, lines->input + lines->end,
				   sizeof(lines->input) - lines->end);
		if (got < 0 && errno != EINTR)
			lines->error = errno;
		lines->ended = !got || lines->error;
		lines->end += got > 0 ? got : 0;
	}
	return lines->end - lines->start >= count;
}

/* JSON starts with ASCII, so UTF-16 shows by its mark or by a zero byte. */
static enum encoding detect_encoding(struct lines *lines)
{
	const unsigned char *first = lines->input;

	if (!fill(lines, 2))
		return UTF8;
	if ((first[0] == 0xff && first[1] == 0xfe) || (first[0] && !first[1]))
		return UTF16_LE;
	return (first[0] == 0xfe && first[1] == 0xff) || (!first[0] && first[1]) ? UTF16_BE : UTF8;
}

static int next_unit(struct lines *lines)
{
	size_t size = lines->encoding == UTF8 ? 1 : 2;
	const unsigned char *bytes;

	if (!fill(lines, size))
		return END_OF_INPUT;
	bytes = lines->input + lines->start;
	lines->start += size;
	if (size == 1)
		return bytes[0];
	return lines->encoding == UTF16_LE ? bytes[1] << 8 | bytes[0] : bytes[0] << 8 | bytes[1];
}

static size_t put_unit(const struct lines *lines, char *out, int unit)
{
	if (lines->encoding == UTF8 || unit < 0x80) {
		out[0] = (char)unit;
		return 1;
	}
	if (unit < 0x800) {
		out[0] = (char)(0xc0 | unit >> 6);
		out[1] = (char)(0x80 | (unit & 0x3f));
		return 2;
	}
	out[0] = (char)(0xe0 | unit >> 12);
	out[1] = (char)(0x80 | (unit >> 6 & 0x3f));
	out[2] = (char)(0x80 | (unit & 0x3f));
	return 3;
}

int lines_read(struct lines *lines, const char **text, size_t *size)
{
	size_t length = 0, mark = 0;
	int unit;

	if (lines->encoding == UNDECIDED)
		lines->encoding = detect_encoding(lines);
	unit = next_unit(lines);
	if (unit == '\n' && lines->after_cr)
		unit = next_unit(lines);
	for (; unit != END_OF_INPUT && unit != '\n' && unit != '\r'; unit = next_unit(lines))
		if (length <= LINE_SIZE_MAX)
			length += put_unit(lines, lines->line + length, unit);
	lines->after_cr = unit == '\r';

	errno = lines->error ? lines->error : EMSGSIZE;
	if (lines->error || length > LINE_SIZE_MAX)
		return -1;
	if (length >= 3 && !memcmp(lines->line, BYTE_ORDER_MARK, 3))
		mark = 3;
	*text = lines->line + mark;
	*size = length - mark;
	return unit != END_OF_INPUT || (length && !stop_requested);
}
