// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "selection.h"

struct span {
	const char *at;
	size_t length;
};

/* Take the text before the first @separator, which is dropped. */
static struct span split(struct span *text, char separator)
{
	struct span head = { text->at, 0 };
	size_t taken;

	while (head.length < text->length && text->at[head.length] != separator)
		head.length++;
	taken = min_t(size_t, head.length + 1, text->length);
	text->at += taken;
	text->length -= taken;
	return head;
}

static struct span span_of(const char *text)
{
	return (struct span){ text, text ? strlen(text) : 0 };
}

static int refuse(struct nt_spec_error *error, const char *message, struct span where)
{
	error->message = message;
	error->at = where.at;
	error->length = where.length;
	return -EINVAL;
}

/* Returns 1 if the format has the option, 0 if not, or an error. */
static int set_option(struct nt_choice *choice, struct span name, struct span value,
		      struct nt_spec_error *error)
{
	const struct nt_option *options = choice->format->options;

	for (unsigned int i = 0; options && options[i].name; i++) {
		if (!nt_name_is(options[i].name, name.at, name.length))
			continue;
		for (u64 number = 0; options[i].choices[number]; number++) {
			if (!nt_name_is(options[i].choices[number], value.at, value.length))
				continue;
			choice->options &= ~(0xffULL << (8 * i));
			choice->options |= (number + 1) << (8 * i);
			return 1;
		}
		error->format = choice->format;
		error->option = &options[i];
		return refuse(error, "unknown value for a format's option", value);
	}
	return 0;
}

/* Each option goes to those of the @count choices that have it. */
static int set_options(struct nt_choice *choices, unsigned int count, struct span text,
		       struct nt_spec_error *error)
{
	while (text.length) {
		struct span value = split(&text, ',');
		struct span name = split(&value, '=');
		int found = 0;

		for (unsigned int i = 0; i < count && found >= 0; i++) {
			int result = set_option(&choices[i], name, value, error);

			found = result ? result : found;
		}
		if (found <= 0)
			return found ? found : refuse(error, "unknown option for this format", name);
	}
	return 0;
}

static int add_format(struct nt_selection *selection, const struct nt_format *format,
		      struct span where, struct nt_spec_error *error)
{
	if (selection->count == NT_SELECTION_MAX)
		return refuse(error, "more than 32 formats are named", where);
	selection->named[selection->count++] = (struct nt_choice){ .format = format };
	return 0;
}

/* A member that ends in "?name" belongs only if the bundle's own option of that name is not 0. */
static bool wants_member(const struct nt_choice *bundle, struct span condition)
{
	const struct nt_option *options = bundle->format->options;

	for (unsigned int i = 0; options && options[i].name; i++)
		if (nt_name_is(options[i].name, condition.at, condition.length))
			return nt_option(bundle->options, i);
	return true;
}

static int add_members(struct nt_selection *selection, const struct nt_choice *bundle,
		       struct span where, struct nt_spec_error *error)
{
	for (struct span members = span_of(bundle->format->members); members.length;) {
		struct span condition = split(&members, ' ');
		struct span options = split(&condition, '?');
		struct span name = split(&options, ',');
		const struct nt_format *format = nt_format_by_name(name.at, name.length);

		if (!wants_member(bundle, condition))
			continue;
		if (!format)
			return refuse(error, "unknown format", name);
		if (add_format(selection, format, where, error) ||
		    set_options(&selection->named[selection->count - 1], 1, options, error))
			return -EINVAL;
	}
	return 0;
}

static int add_bundle(struct nt_selection *selection, const struct nt_format *format,
		      struct span where, struct span options, struct nt_spec_error *error)
{
	struct nt_choice bundle = { .format = format };
	unsigned int first = selection->count;

	/* The bundle's own options come first, since they choose its members. */
	for (int pass = 0; pass < 2; pass++) {
		for (struct span rest = options; rest.length;) {
			struct span option = split(&rest, ','), value = option;
			struct span name = split(&value, '=');
			int own = set_option(&bundle, name, value, error);

			if (own < 0 || (pass && !own &&
					set_options(selection->named + first,
						    selection->count - first, option, error)))
				return -EINVAL;
		}
		if (!pass && add_members(selection, &bundle, where, error))
			return -EINVAL;
	}
	return 0;
}

static int add_specification(struct nt_selection *selection, struct span options,
			     struct nt_spec_error *error)
{
	struct span name = split(&options, ',');
	const struct nt_format *format = nt_format_by_name(name.at, name.length);

	*error = (struct nt_spec_error){ .format = format };
	if (nt_name_is("auto", name.at, name.length) && !options.length) {
		selection->detect = true;
		return 0;
	}
	if (!format)
		return refuse(error, "unknown format", name);
	if (format->framing == NT_BUNDLE)
		return add_bundle(selection, format, name, options, error);
	if (add_format(selection, format, name, error))
		return -EINVAL;
	return set_options(&selection->named[selection->count - 1], 1, options, error);
}

int nt_selection_parse(struct nt_selection *selection, const char *text,
		       struct nt_spec_error *error)
{
	struct span rest = span_of(text);

	selection->detect = false;
	selection->count = 0;
	while (rest.length) {
		struct span specification = split(&rest, ' ');

		if (specification.length && add_specification(selection, specification, error))
			return -EINVAL;
	}
	if (!selection->count)
		selection->detect = true;
	return 0;
}
