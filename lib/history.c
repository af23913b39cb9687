// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Keeps, for one port, the state of each format that spans several frames. */
#include <stdlib.h>

#include "error.h"
#include "extras.h"

struct nt_history {
	void *states[NT_FORMAT_ID_LIMIT];
};

struct nt_history *nt_history_new(void)
{
	return nt_zalloc(sizeof(struct nt_history));
}

void nt_history_free(struct nt_history *history)
{
	for (size_t i = 0; history && i < ARRAY_SIZE(history->states); i++)
		free(history->states[i]);
	free(history);
}

static void follow(struct nt_history *history, const struct nt_format *format,
		   struct navtty_record *record)
{
	const struct nt_extra *extra = nt_extra(format->id);
	unsigned int owner = extra->state_id ? extra->state_id : format->id;

	if (!extra->follow)
		return;
	if (!history->states[owner])
		history->states[owner] = nt_zalloc(max_t(size_t, nt_extra(owner)->state_size, 1));
	if (history->states[owner])
		extra->follow(history->states[owner], record);
}

void nt_history_apply(struct nt_history *history, struct navtty_record *record)
{
	if (record->format)
		follow(history, record->format, record);
	if (record->format && record->wrapper)
		follow(history, record->wrapper, record);
}
