// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "stream.h"

int nt_stream_init(struct nt_stream *stream, const char *formats)
{
	*stream = (struct nt_stream){ .parser = navtty_parser_new(formats) };
	return stream->parser ? 0 : -1;
}

void nt_stream_release(struct nt_stream *stream)
{
	navtty_parser_free(stream->parser);
	nt_buffer_release(&stream->marks);
	stream->parser = NULL;
}

static struct nt_mark *marks_of(const struct nt_stream *stream, size_t *count)
{
	*count = stream->marks.size / sizeof(struct nt_mark);
	return (struct nt_mark *)stream->marks.data;
}

void nt_stream_mark(struct nt_stream *stream, const struct nt_mark *mark)
{
	size_t count;
	struct nt_mark *marks = marks_of(stream, &count);

	if (count && marks[count - 1].offset == stream->pushed)
		count--;
	if (stream->current > count / 2) {
		count -= stream->current;
		memmove(marks, marks + stream->current, count * sizeof(*marks));
		stream->current = 0;
	}
	stream->marks.size = count * sizeof(*marks);
	nt_buffer_add(&stream->marks, mark, sizeof(*mark));
	marks = marks_of(stream, &count);
	if (!stream->marks.failed)
		marks[count - 1].offset = stream->pushed;
}

void nt_stream_mark_utc(struct nt_stream *stream, s64 utc_ns, bool leap_second)
{
	nt_stream_mark(stream, &(struct nt_mark){
		.utc_ns = utc_ns,
		.stamp_uncertainty_ns = NAVTTY_UNCERTAINTY_UNKNOWN,
		.utc_uncertainty_ns = NAVTTY_UNCERTAINTY_UNKNOWN,
		.stamp_source = NAVTTY_STAMP_LOG,
		.clock_state = NAVTTY_CLOCK_HOST,
		.leap_second = leap_second,
	});
}

size_t nt_stream_push(struct nt_stream *stream, const u8 *bytes, size_t size)
{
	size_t taken = navtty_parser_push(stream->parser, bytes, size);

	stream->pushed += taken;
	return taken;
}

static void apply_mark(struct navtty_record_header *header, const struct nt_mark *mark, u64 offset)
{
	u64 later_ns = (offset - mark->offset - mark->reference_byte) * mark->character_ns;
	bool exact = offset == mark->offset + mark->reference_byte;

	/* The times come from a file and may be anything, so the sums must be free to wrap. */
	header->stamp_ns = (s64)((u64)mark->stamp_ns + later_ns);
	header->utc_ns = (s64)((u64)mark->utc_ns + later_ns);
	header->stamp_uncertainty_ns = exact ? mark->stamp_uncertainty_ns :
					       NAVTTY_UNCERTAINTY_UNKNOWN;
	header->utc_uncertainty_ns = exact ? mark->utc_uncertainty_ns : NAVTTY_UNCERTAINTY_UNKNOWN;
	header->latency_ns = mark->latency_ns;
	header->stamp_source = mark->stamp_source;
	header->clock_state = mark->clock_state;
	if (mark->leap_second)
		header->flags |= NAVTTY_FLAG_LEAP_SECOND;
}

static void stamp(struct nt_stream *stream, struct navtty_record *record)
{
	u64 offset = record->header.stream_offset + nt_reference_byte(record);
	size_t count;
	const struct nt_mark *marks = marks_of(stream, &count);

	while (stream->current + 1 < count && marks[stream->current + 1].offset <= offset)
		stream->current++;
	if (marks[stream->current].offset <= offset && marks[stream->current].stamp_source)
		apply_mark(&record->header, &marks[stream->current], offset);
}

struct navtty_record *nt_stream_next(struct nt_stream *stream, u16 port)
{
	struct navtty_record *record = nt_parser_take(stream->parser);

	if (!record)
		return NULL;
	record->header.port = port;
	/* Once a mark is lost for want of memory, no time is better than a wrong one. */
	if (stream->marks.size && !stream->marks.failed)
		stamp(stream, record);
	nt_parser_finish(stream->parser);
	return record;
}
