// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>

#include "error.h"
#include "record.h"

struct navtty_parser {
	struct navtty_record record;
	struct nt_history *history;
	u64 sequence;
	struct nt_framer framer;
};

struct navtty_parser *navtty_parser_new(const char *formats)
{
	struct nt_selection selection;
	struct navtty_parser *parser;

	if (nt_select(&selection, formats))
		return NULL;
	parser = nt_zalloc(sizeof(*parser));
	if (!parser)
		return NULL;
	parser->history = nt_history_new();
	if (!parser->history) {
		free(parser);
		return NULL;
	}
	nt_framer_init(&parser->framer, &selection);
	return parser;
}

void navtty_parser_free(struct navtty_parser *parser)
{
	if (!parser)
		return;
	nt_history_free(parser->history);
	nt_record_release(&parser->record);
	free(parser);
}

size_t navtty_parser_push(struct navtty_parser *parser, const void *bytes, size_t size)
{
	return nt_framer_push(&parser->framer, bytes, size);
}

void navtty_parser_pause(struct navtty_parser *parser, enum navtty_pause pause)
{
	static_assert((int)NAVTTY_PAUSE_GAP == NT_EVENT_GAP && (int)NAVTTY_PAUSE_END == NT_EVENT_END,
		      "a pause is an event");

	nt_framer_event(&parser->framer, (enum nt_event)pause);
}

struct navtty_record *nt_parser_take(struct navtty_parser *parser)
{
	const struct nt_frame *frame = nt_framer_next(&parser->framer);

	if (!frame)
		return NULL;
	nt_record_from_frame(&parser->record, frame);
	parser->record.header.sequence = parser->sequence++;
	return &parser->record;
}

void nt_parser_finish(struct navtty_parser *parser)
{
	nt_history_apply(parser->history, &parser->record);
}

struct nt_framer *nt_parser_framer(struct navtty_parser *parser)
{
	return &parser->framer;
}

const struct navtty_record *navtty_parser_next(struct navtty_parser *parser)
{
	const struct navtty_record *record = nt_parser_take(parser);

	if (record)
		nt_parser_finish(parser);
	return record;
}
