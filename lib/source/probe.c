// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finds out what a sensor sends, by listening only. */
#include <stdlib.h>

#include "source.h"

/* After the first frame: long enough for a sensor's cycle of one second */
#define LISTEN_NS	(1200 * NSEC_PER_MSEC)
#define FORMATS_MAX	NT_SELECTION_MAX

struct findings {
	u16 formats[FORMATS_MAX];
	size_t count;
};

static void note_format(struct findings *found, const struct navtty_record_header *header)
{
	u16 format = header->wrapper ?: header->format;

	for (size_t i = 0; i < found->count; i++)
		if (found->formats[i] == format)
			return;
	if (found->count < FORMATS_MAX)
		found->formats[found->count++] = format;
}

static int listen_for_frames(struct navtty_source *source, int timeout_ms, struct findings *found)
{
	s64 until_ns = navtty_now_ns() + (s64)timeout_ms * NSEC_PER_MSEC;
	const struct navtty_record *record;
	int result = 1;
	s64 left_ns;

	while (result > 0 && (left_ns = until_ns - navtty_now_ns()) > 0) {
		result = navtty_source_read(source, &record, (int)(left_ns / NSEC_PER_MSEC) + 1);
		if (result <= 0 || record->header.type != NAVTTY_RECORD_FRAME)
			continue;
		if (!found->count)
			until_ns = navtty_now_ns() + LISTEN_NS;
		note_format(found, &record->header);
	}
	if (result < 0 && errno != EAGAIN)
		return -1;
	if (!found->count)
		return nt_fail(ENODATA, "no setting of %s gave a frame: %s", source->name,
			       navtty_source_diagnose(source));
	return 0;
}

static int report(const struct navtty_source *source, const struct findings *found, char **name,
		  char **formats)
{
	const struct navtty_line *line = &source->line;
	struct nt_buffer device = {}, names = {};

	nt_buffer_printf(&device, "%s,%u,%u%c%u", source->name, line->baud, line->data_bits,
			 line->parity, line->stop_bits);
	for (size_t i = 0; i < found->count; i++)
		nt_buffer_printf(&names, "%s%s", i ? " " : "",
				 navtty_format_name(found->formats[i]));
	if (!nt_buffer_text(&device) || !nt_buffer_text(&names)) {
		nt_buffer_release(&device);
		nt_buffer_release(&names);
		return -1;
	}
	*name = (char *)device.data;
	*formats = (char *)names.data;
	return 0;
}

int navtty_probe(const char *device, int timeout_ms, char **name, char **formats)
{
	struct navtty_source *source;
	struct findings found = {};
	char *hunted;

	if (asprintf(&hunted, "%.*s,auto", (int)strcspn(device, ","), device) < 0)
		return nt_fail(ENOMEM, "out of memory");
	source = nt_serial_open(hunted, NULL);
	free(hunted);
	if (!source)
		return -1;
	if (listen_for_frames(source, timeout_ms, &found) ||
	    report(source, &found, name, formats)) {
		nt_source_abandon(source);
		return -1;
	}
	navtty_source_close(source);
	return 0;
}
