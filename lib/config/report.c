// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Errors and warnings about a configuration, each with its file and line. */
#include <stdarg.h>
#include <syslog.h>

#include "loader.h"

#define ERRORS_SHOWN_MAX	20

static __printf(4, 0) void report(struct nt_loader *loader, int priority, unsigned int line,
				  const char *format, va_list args)
{
	char cause[sizeof(loader->first_error)], place[16] = "";

	vsnprintf(cause, sizeof(cause), format, args);
	if (line)
		snprintf(place, sizeof(place), ":%u", line);
	/* This makes the quoted input safe for a terminal. */
	nt_fail(EINVAL, "%s%s: %s%s", loader->name, place,
		priority == LOG_WARNING ? "warning: " : "", cause);
	if (priority == LOG_ERR && !loader->errors++)
		snprintf(loader->first_error, sizeof(loader->first_error), "%s",
			 navtty_last_error());
	if (loader->errors == ERRORS_SHOWN_MAX + 1)
		nt_fail(EINVAL, "%s: more errors follow", loader->name);
	if (loader->log && loader->errors <= ERRORS_SHOWN_MAX + 1)
		loader->log(loader->log_data, priority, navtty_last_error());
}

void nt_loader_error(struct nt_loader *loader, unsigned int line, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(loader, LOG_ERR, line, format, args);
	va_end(args);
}

void nt_loader_warning(struct nt_loader *loader, unsigned int line, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(loader, LOG_WARNING, line, format, args);
	va_end(args);
}

void nt_loader_refuse(struct nt_loader *loader, const struct nt_param *param, const char *key)
{
	nt_loader_error(loader, param->line, "%s: %s", key, navtty_last_error());
}

bool nt_loader_require(struct nt_loader *loader, const struct nt_section *section, const char *key)
{
	struct nt_key found;

	if (nt_key_find(section->kind, key, &found) && nt_key_param(&found, section)->text)
		return true;
	nt_loader_error(loader, section->line, "[%s%s%s] needs the key \"%s\"",
			nt_section_kind_name(section->kind), *section->name ? " " : "",
			section->name, key);
	return false;
}

void nt_loader_forbid(struct nt_loader *loader, const struct nt_section *section, const char *keys,
		      const char *why)
{
	struct nt_key key;

	nt_for_each_key(key, section->kind) {
		unsigned int line = nt_key_param(&key, section)->line;

		if (line && nt_list_has(keys, key.name))
			nt_loader_error(loader, line, "%s %s", key.name, why);
	}
}
