// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The words for the interface's numbers. */
#include "error.h"
#include "extras.h"

#define NAME_OF(table, number)	((size_t)(number) < ARRAY_SIZE(table) ? (table)[number] : NULL)

const char *navtty_version(void)
{
	return NAVTTY_VERSION;
}

const char *navtty_quantity_name(int quantity)
{
	return NAME_OF(nt_quantity_names, quantity);
}

int navtty_quantity_by_name(const char *name)
{
	struct nt_nearest nearest = { .typed = name };

	for (int quantity = 1; quantity < NT_QUANTITY_COUNT; quantity++)
		if (!strcmp(name, nt_quantity_names[quantity]))
			return quantity;
	for (int quantity = 1; quantity < NT_QUANTITY_COUNT; quantity++)
		nt_nearest_offer(&nearest, nt_quantity_names[quantity]);
	return nt_fail(EINVAL, "unknown quantity \"%s\"; the nearest is %s", name, nearest.best);
}

const char *navtty_health_name(int health)
{
	static const char *const names[] = { "unknown", "ok", "degraded", "settling", "invalid" };

	return NAME_OF(names, health);
}

const char *navtty_roll_kind_name(int roll_kind)
{
	static const char *const names[] = { "unknown", "euler", "horizontal" };

	return NAME_OF(names, roll_kind);
}

const char *navtty_stamp_source_name(int stamp_source)
{
	static const char *const names[] = {
		"none", "log", "user", "socket", "worker", "interrupt",
	};

	return NAME_OF(names, stamp_source);
}

const char *navtty_clock_state_name(int clock_state)
{
	static const char *const names[] = { "none", "host", "sentence", "holdover", "locked" };

	return NAME_OF(names, clock_state);
}

const char *navtty_reject_reason_name(int reject_reason)
{
	static const char *const names[] = {
		NULL, "noise", "checksum", "syntax", "truncated", "line_error", "not_selected",
	};

	return NAME_OF(names, reject_reason);
}

int navtty_format_next(int format)
{
	for (int id = max(format, 0) + 1; id < NT_FORMAT_ID_LIMIT; id++)
		if (nt_format(id) && !(nt_format(id)->flags & NT_GENERIC))
			return id;
	return NAVTTY_FORMAT_NONE;
}

int navtty_format_by_name(const char *name)
{
	const struct nt_format *format = nt_format_by_name(name, strlen(name));

	return format ? format->id : nt_fail_format_name(name);
}

const char *navtty_format_name(int format)
{
	return nt_format(format) ? nt_format(format)->name : NULL;
}

const char *navtty_format_title(int format)
{
	return nt_format(format) ? nt_format(format)->title : NULL;
}
