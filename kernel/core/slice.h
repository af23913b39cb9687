/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Pieces of a format specification, and how a fault in one is reported. */
#ifndef NAVTTY_CORE_SLICE_H
#define NAVTTY_CORE_SLICE_H

#include "format.h"

struct nt_slice {
	const char *at;
	size_t length;
};

/* @message is a constant string, and @at and @length mark the text at fault. */
struct nt_spec_error {
	const char *message;
	const char *at;
	size_t length;
	const struct nt_format *format;
	const struct nt_option *option;
	bool in_layout;
};

/* Take the text before the first @separator, which is dropped. */
static inline struct nt_slice nt_split(struct nt_slice *text, char separator)
{
	struct nt_slice head = { text->at, 0 };
	size_t taken;

	while (head.length < text->length && text->at[head.length] != separator)
		head.length++;
	taken = min_t(size_t, head.length + 1, text->length);
	text->at += taken;
	text->length -= taken;
	return head;
}

static inline bool nt_slice_is(struct nt_slice span, const char *name)
{
	return nt_name_is(name, span.at, span.length);
}

static inline int nt_refuse(struct nt_spec_error *error, const char *message, struct nt_slice where)
{
	error->message = message;
	error->at = where.at;
	error->length = where.length;
	return -EINVAL;
}

#endif /* NAVTTY_CORE_SLICE_H */
