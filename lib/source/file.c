// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Files and pipes. What they hold is told from the bytes alone, however those are split:
 * a capture or recording, a logger's text, or the stream as the sensor sent it.
 */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "capture.h"
#include "prefix.h"
#include "savefile.h"
#include "silence.h"
#include "stream.h"

#define UTF8_MARK	"\xef\xbb\xbf"
#define UTF8_MARK_SIZE	3
/* Sentences that share the prefix before them came in one datagram, so they are few. */
#define SHARED_TIME_MAX	1500

enum content {
	CONTENT_UNKNOWN,
	CONTENT_TEXT,		/* so far, and without a prefix */
	CONTENT_LOG,
	CONTENT_BINARY,		/* is never altered */
	CONTENT_CAPTURE,
};

struct file_source {
	struct navtty_source source;
	enum content content;
	struct nt_capture *capture;
	struct nt_stream stream;
	struct nt_silence silence;
	struct nt_prefix prefix;
	size_t ready;		/* bytes of the input that go to the parser as they are */
	bool in_line;		/* at the end of those */
	bool gap_after_ready;
	bool timed;		/* the last mark has a time */
	u64 shared_time_end;	/* in the stream */
	bool finished;
	struct nt_input input;
};

/* The first byte under 0x20, or @end */
static const u8 *find_control(const u8 *at, const u8 *end)
{
	for (; end - at >= 8; at += 8) {
		u64 word = nt_load_le(at, 8);
		u64 found = (word - NT_EACH_BYTE(0x20)) & ~word & NT_EACH_BYTE(0x80);

		if (found)
			return at + __ffs64(found) / 8;
	}
	while (at < end && *at >= ' ')
		at++;
	return at;
}

/* The line end, or the first byte that shows the input to be binary, or @end */
static const u8 *find_line_end(const struct file_source *file, const u8 *at, const u8 *end)
{
	for (;; at++) {
		at = find_control(at, end);
		if (at == end || nt_is_line_end(*at))
			return at;
		if (file->content == CONTENT_TEXT && *at != '\t' && *at != '\f' && *at != '\033')
			return at;
	}
}

/*
 * Make the bytes ready up to the next line that needs looking at. In a log that is each
 * line, for its time; in plain text, one that may start with a prefix.
 */
static void scan_lines(struct file_source *file)
{
	const u8 *end = file->input.end;
	const u8 *at = file->input.at;

	do {
		at = find_line_end(file, at, end);
		file->in_line = at == end;
		if (at < end && !nt_is_line_end(*at)) {
			file->content = CONTENT_BINARY;
			break;
		}
		while (at < end && nt_is_line_end(*at))
			at++;
	} while (at < end && !file->timed && !nt_may_start_prefix(*at));
	file->ready = at - file->input.at;
}

static void set_time(struct file_source *file, bool timed)
{
	if (timed)
		nt_stream_mark_utc(&file->stream, file->prefix.utc_ns, file->prefix.leap_second);
	else if (file->timed)
		nt_stream_mark(&file->stream, &(struct nt_mark){});
	file->timed = timed;
	file->shared_time_end = 0;
}

static bool holds_sentence_start(const u8 *at, size_t size)
{
	return memchr(at, '$', size) || memchr(at, '!', size);
}

/* Take the prefix off a line. Returns false if it needs more of the line to tell. */
static bool start_line(struct file_source *file)
{
	struct nt_input *input = &file->input;
	size_t size = min_t(size_t, nt_input_size(input), NT_PREFIX_MAX);
	size_t length;

	if (!nt_may_start_prefix(*input->at)) {
		bool shares = nt_starts_sentence(*input->at) &&
			      file->stream.pushed < file->shared_time_end;

		if (!shares && !nt_is_line_end(*input->at))
			set_time(file, false);
		return true;
	}
	length = find_line_end(file, input->at, input->at + size) - input->at;
	if (length == nt_input_size(input) && length < NT_PREFIX_MAX && !input->ended &&
	    !holds_sentence_start(input->at, length))
		return false;
	if (!nt_prefix_parse(&file->prefix, input->at, length)) {
		set_time(file, false);
		return true;
	}
	file->content = CONTENT_LOG;
	input->at += file->prefix.size;
	set_time(file, file->prefix.has_time);
	if (file->prefix.from_logger && !file->prefix.has_time)
		nt_source_warn(&file->source, "lines with %s have no utc", file->prefix.fault);
	if (file->prefix.from_logger && file->prefix.size < length &&
	    nt_starts_sentence(*input->at))
		file->shared_time_end = file->stream.pushed + SHARED_TIME_MAX;
	return true;
}

/* These two return false if they need more input. */
static bool identify(struct file_source *file)
{
	struct nt_input *input = &file->input;
	size_t size = nt_input_size(input);
	enum nt_encoding encoding = nt_input_guess_encoding(input);
	bool capture = nt_starts_as_savefile(input->at, size);

	if (!input->ended &&
	    (!encoding || size < (capture ? NT_SAVEFILE_MAGIC_SIZE : UTF8_MARK_SIZE)))
		return false;
	if (capture && size >= NT_SAVEFILE_MAGIC_SIZE) {
		input->encoding = NT_ENCODING_BYTES;
		file->content = CONTENT_CAPTURE;
		return true;
	}
	nt_input_set_encoding(input, encoding);
	file->content = CONTENT_TEXT;
	/* The mark is delivered as noise, in case it is none. The first line starts after it. */
	if (size >= UTF8_MARK_SIZE && !memcmp(input->at, UTF8_MARK, UTF8_MARK_SIZE)) {
		file->ready = UTF8_MARK_SIZE;
		file->gap_after_ready = true;
	}
	return true;
}

static bool advance(struct file_source *file)
{
	struct nt_input *input = &file->input;

	if (file->ready) {
		size_t taken = nt_stream_push(&file->stream, input->at, file->ready);

		input->at += taken;
		file->ready -= taken;
	} else if (file->gap_after_ready) {
		navtty_parser_pause(file->stream.parser, NAVTTY_PAUSE_GAP);
		file->gap_after_ready = false;
	} else if (file->content == CONTENT_UNKNOWN) {
		return identify(file);
	} else if (file->content == CONTENT_BINARY) {
		file->ready = nt_input_size(input);
		return file->ready;
	} else if (nt_input_size(input) && (file->in_line || start_line(file))) {
		scan_lines(file);
	} else {
		return false;
	}
	return true;
}

static enum nt_step refill(struct file_source *file)
{
	struct navtty_source *source = &file->source;
	enum nt_step step;

	if (file->finished)
		return NT_ENDED;
	if (file->input.ended) {
		navtty_parser_pause(file->stream.parser, NAVTTY_PAUSE_END);
		file->finished = true;
		return NT_GOT;
	}
	step = nt_input_fill(&file->input);
	if (step == NT_WAIT)
		return nt_silence_check(&file->silence, file->stream.parser, source);
	if (navtty_source_is_live(source))
		nt_silence_break(&file->silence, navtty_now_ns());
	return step;
}

static enum nt_step next_of_capture(struct file_source *file, struct navtty_record **record)
{
	if (!file->capture)
		file->capture = nt_capture_new(&file->input);
	return file->capture ? nt_capture_next(file->capture, record) : NT_FAILED;
}

static enum nt_step file_next(struct navtty_source *source, struct navtty_record **record)
{
	struct file_source *file = (struct file_source *)source;

	while (file->content != CONTENT_CAPTURE) {
		enum nt_step step;

		*record = nt_stream_next(&file->stream, source->port);
		if (*record)
			return NT_GOT;
		step = advance(file) ? NT_GOT : refill(file);
		if (step != NT_GOT)
			return step;
	}
	return next_of_capture(file, record);
}

static int file_select(struct navtty_source *source, const char *formats,
		       const struct nt_selection *selection)
{
	struct file_source *file = (struct file_source *)source;

	if (file->capture)
		return nt_fail(EOPNOTSUPP, "name the formats of a capture before reading it");
	nt_framer_select(nt_parser_framer(file->stream.parser), selection);
	return 0;
}

static void file_describe(struct navtty_source *source, int port, const char **name,
			  const char **formats)
{
	struct file_source *file = (struct file_source *)source;

	if (file->capture)
		nt_capture_describe(file->capture, port, name, formats);
}

static void file_release(struct navtty_source *source)
{
	struct file_source *file = (struct file_source *)source;

	nt_capture_free(file->capture);
	nt_stream_release(&file->stream);
}

static const struct nt_source_ops file_ops = {
	.next = file_next,
	.select = file_select,
	.describe = file_describe,
	.release = file_release,
};

static int open_input(struct navtty_source *source, const char *path)
{
	struct stat status;

	source->fd = path ? open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY) :
			    fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
	if (source->fd < 0 || fstat(source->fd, &status))
		return nt_fail_errno("cannot open %s", source->name);
	if (S_ISDIR(status.st_mode))
		return nt_fail(EISDIR, "%s is a directory", source->name);
	if (S_ISREG(status.st_mode)) {
		source->file_size = status.st_size;
		return 0;
	}
	if (!nt_source_watch(source))
		return 0;
	if (errno != EPERM)
		return -1;
	/* Such as /dev/null, which cannot be waited for and never needs to be */
	close(source->epoll_fd);
	source->epoll_fd = -1;
	return 0;
}

struct navtty_source *nt_file_open(const char *name, const char *formats)
{
	const char *path = strcmp(name, "-") != 0 ? name : NULL;
	struct file_source *file;

	file = nt_source_new(sizeof(*file), &file_ops, path ?: "standard input", formats);
	if (!file)
		return NULL;
	file->silence = NT_STALLING_SILENCE(NT_MEDIUM_PIPE);
	nt_input_init(&file->input, &file->source);
	if (nt_stream_init(&file->stream, formats) || open_input(&file->source, path))
		return nt_source_abandon(&file->source);
	return &file->source;
}
