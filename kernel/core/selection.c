// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "selection.h"

static struct nt_slice slice_of(const char *text)
{
	return (struct nt_slice){ text, text ? strlen(text) : 0 };
}

/* Returns 1 if the format has the option, 0 if not, or an error. */
static int set_option(struct nt_choice *choice, struct nt_slice name, struct nt_slice value,
		      struct nt_spec_error *error)
{
	const struct nt_option *options = choice->format->options;

	for (unsigned int i = 0; options && options[i].name; i++) {
		if (!nt_slice_is(name, options[i].name))
			continue;
		for (u64 number = 0; options[i].choices[number]; number++) {
			if (!nt_slice_is(value, options[i].choices[number]))
				continue;
			choice->options &= ~(0xffULL << (8 * i));
			choice->options |= (number + 1) << (8 * i);
			return 1;
		}
		error->format = choice->format;
		error->option = &options[i];
		return nt_refuse(error, "unknown value for a format's option", value);
	}
	return 0;
}

/* Each option goes to those of the @count choices that have it. */
static int set_options(struct nt_choice *choices, unsigned int count, struct nt_slice text,
		       struct nt_spec_error *error)
{
	while (text.length) {
		struct nt_slice value = nt_split(&text, ',');
		struct nt_slice name = nt_split(&value, '=');
		int found = 0;

		for (unsigned int i = 0; i < count && found >= 0; i++) {
			int result = nt_layout_has_key(choices[i].format, name) ? 1 :
				     set_option(&choices[i], name, value, error);

			found = result ? result : found;
		}
		if (found <= 0)
			return found ? found : nt_refuse(error, "unknown option for this format", name);
	}
	return 0;
}

static int add_format(struct nt_selection *selection, const struct nt_format *format,
		      struct nt_slice where, struct nt_spec_error *error)
{
	if (selection->count == NT_SELECTION_MAX)
		return nt_refuse(error, "more than 32 formats are named", where);
	selection->named[selection->count++] = (struct nt_choice){ .format = format };
	return 0;
}

/* A member that ends in "?name" belongs only if the bundle's own option of that name is not 0. */
static bool wants_member(const struct nt_choice *bundle, struct nt_slice condition)
{
	const struct nt_option *options = bundle->format->options;

	for (unsigned int i = 0; options && options[i].name; i++)
		if (nt_slice_is(condition, options[i].name))
			return nt_option(bundle->options, i);
	return true;
}

/* Take the parentheses and the talker off a member such as "(IN:vtg)". */
static struct nt_choice take_decoration(struct nt_slice *member)
{
	struct nt_choice choice = { .optional = member->at[0] == '(' };

	if (choice.optional)
		*member = (struct nt_slice){ member->at + 1, member->length - 2 };
	if (member->length > 2 && member->at[2] == ':')
		memcpy(choice.talker, nt_split(member, ':').at, 2);
	return choice;
}

static int add_members(struct nt_selection *selection, const struct nt_choice *bundle,
		       struct nt_slice where, struct nt_spec_error *error)
{
	for (struct nt_slice members = slice_of(bundle->format->members); members.length;) {
		struct nt_slice condition = nt_split(&members, ' ');
		struct nt_slice options = nt_split(&condition, '?');
		struct nt_choice member = take_decoration(&options);
		struct nt_slice name = nt_split(&options, ',');

		if (!wants_member(bundle, condition))
			continue;
		member.format = nt_format_by_name(name.at, name.length);
		if (!member.format)
			return nt_refuse(error, "unknown format", name);
		if (set_options(&member, 1, options, error) ||
		    add_format(selection, member.format, where, error))
			return -EINVAL;
		selection->named[selection->count - 1] = member;
	}
	return 0;
}

static int add_bundle(struct nt_selection *selection, const struct nt_format *format,
		      struct nt_slice where, struct nt_slice options, struct nt_spec_error *error)
{
	struct nt_choice bundle = { .format = format };
	unsigned int first = selection->count;

	/* The bundle's own options come first, since they choose its members. */
	for (int pass = 0; pass < 2; pass++) {
		for (struct nt_slice rest = options; rest.length;) {
			struct nt_slice option = nt_split(&rest, ','), value = option;
			struct nt_slice name = nt_split(&value, '=');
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

/* FNV-1a. A reader tells by it whether the layout that it knows is the one that was used. */
static u64 fingerprint(struct nt_slice text)
{
	u32 hash = 0x811c9dc5;

	for (size_t i = 0; i < text.length; i++)
		hash = (hash ^ (u8)text.at[i]) * 0x01000193;
	return (u64)hash << 32;
}

static int add_layout(struct nt_selection *selection, struct nt_choice *choice,
		      struct nt_slice name, struct nt_slice options, struct nt_spec_error *error)
{
	if (selection->layout.home)
		return nt_refuse(error, "only one format can have a layout", name);
	choice->options |= fingerprint(options);
	return nt_layout_compile(&selection->layout, choice->format, options, error);
}

static int add_specification(struct nt_selection *selection, struct nt_slice options,
			     struct nt_spec_error *error)
{
	struct nt_slice name = nt_split(&options, ',');
	const struct nt_format *format = nt_format_by_name(name.at, name.length);
	struct nt_choice *choice;

	*error = (struct nt_spec_error){ .format = format };
	if (nt_slice_is(name, "auto") && !options.length) {
		selection->detect = true;
		return 0;
	}
	if (!format)
		return nt_refuse(error, "unknown format", name);
	if (format->framing == NT_BUNDLE)
		return add_bundle(selection, format, name, options, error);
	if (add_format(selection, format, name, error))
		return -EINVAL;
	choice = &selection->named[selection->count - 1];
	if (set_options(choice, 1, options, error))
		return -EINVAL;
	return format->flags & NT_DESCRIBED ? add_layout(selection, choice, name, options, error) : 0;
}

int nt_selection_parse(struct nt_selection *selection, const char *text,
		       struct nt_spec_error *error)
{
	struct nt_slice rest = slice_of(text);

	selection->detect = false;
	selection->count = 0;
	selection->layout.home = NULL;
	while (rest.length) {
		struct nt_slice specification = nt_split(&rest, ' ');

		if (specification.length && add_specification(selection, specification, error))
			return -EINVAL;
	}
	if (!selection->count)
		selection->detect = true;
	return 0;
}
