// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Format specifications as users meet them: errors that help, and assumptions spelt out. */
#include "error.h"
#include "extras.h"
#include "layout_file.h"
#include "record.h"

#define WORD_SIZE	64

int nt_fail_format_name(const char *name)
{
	struct nt_nearest nearest = { .typed = name };

	for (int id = 0; (id = navtty_format_next(id));)
		nt_nearest_offer(&nearest, navtty_format_name(id));
	return nt_fail(EINVAL, "unknown format \"%s\"; the nearest is %s", name, nearest.best);
}

static void list_choices(struct nt_buffer *out, const struct nt_option *option)
{
	for (const char *const *choice = option->choices; *choice; choice++)
		nt_buffer_printf(out, "%s%s", choice == option->choices ? "" : "|", *choice);
}

static void list_options(struct nt_buffer *out, const struct nt_format *format)
{
	if (!format->options)
		nt_buffer_add_text(out, " none of its own");
	for (const struct nt_option *option = format->options; option && option->name; option++) {
		nt_buffer_printf(out, " %s=", option->name);
		list_choices(out, option);
	}
}

static int explain(const struct nt_selection *selection, struct nt_spec_error error)
{
	struct nt_buffer help = {};
	char word[WORD_SIZE];

	snprintf(word, sizeof(word), "%.*s", (int)error.length, error.at);
	if (!error.format)
		return nt_fail_format_name(word);

	if (error.option) {
		struct nt_nearest nearest = { .typed = word };

		for (const char *const *choice = error.option->choices; *choice; choice++)
			nt_nearest_offer(&nearest, *choice);
		nt_buffer_printf(&help, "; the nearest is %s, of %s=", nearest.best,
				 error.option->name);
		list_choices(&help, error.option);
	} else if (error.format->flags & NT_DESCRIBED) {
		nt_buffer_printf(&help, "; see %s,layout=FILE in layouts.md", error.format->name);
	} else if (selection->count < NT_SELECTION_MAX) {
		nt_buffer_printf(&help, "; %s has", error.format->name);
		list_options(&help, error.format);
	}
	nt_fail(EINVAL, "%s: \"%s\"%s", error.message, word, nt_buffer_text(&help) ?: "");
	nt_buffer_release(&help);
	errno = EINVAL;
	return -1;
}

int nt_select(struct nt_selection *selection, const char *formats)
{
	struct nt_expansion expansion = {};
	struct nt_spec_error error = {};
	int result = nt_expand_layout(&expansion, formats);

	if (!result && nt_selection_parse(selection, expansion.text, &error)) {
		explain(selection, error);
		result = nt_blame_layout(&expansion, &error);
	}
	nt_expansion_release(&expansion);
	return result;
}

static const struct nt_option *next_assumed(const struct navtty_record *record, unsigned int *index)
{
	const struct nt_option *options = record->format->options;

	for (; options && options[*index].name; ++*index)
		if (options[*index].ambiguous && !nt_option_given(record->header.options, *index))
			return &options[(*index)++];
	return NULL;
}

static const char *assumed_choice(const struct navtty_record *record, const struct nt_option *option)
{
	struct nt_decode decode = { .format = record->format };
	u8 scratch[NT_SCRATCH_SIZE];

	if (!option->guess || !record->header.raw_size)
		return option->choices[0];
	decode.data = nt_record_telegram(record, scratch, &decode.size);
	return option->choices[option->guess(&decode)];
}

char *nt_put_assumptions(char *out, const struct navtty_record *record)
{
	const struct nt_option *option;
	unsigned int index = 0;

	out = stpcpy(out, record->format->name);
	while ((option = next_assumed(record, &index)))
		out = stpcpy(stpcpy(stpcpy(stpcpy(out, ","), option->name), "="),
			     assumed_choice(record, option));
	return out;
}

const char *navtty_record_explain_assumption(const struct navtty_record *record)
{
	static _Thread_local char text[512];
	const struct nt_format *format = record->format;
	const struct nt_option *option;
	struct nt_buffer out = {};
	unsigned int index = 0;

	if (!format || !(record->header.flags & NAVTTY_FLAG_ASSUMED))
		return NULL;
	nt_put_assumptions(text, record);
	nt_buffer_printf(&out, "assumed %s, which the bytes cannot confirm; settle it by naming %s",
			 text, format->name);
	while ((option = next_assumed(record, &index))) {
		nt_buffer_printf(&out, ",%s=", option->name);
		list_choices(&out, option);
	}
	if (format->twin)
		nt_buffer_printf(&out, " or %s", format->twin);
	snprintf(text, sizeof(text), "%s", nt_buffer_text(&out) ?: "out of memory");
	nt_buffer_release(&out);
	return text;
}
