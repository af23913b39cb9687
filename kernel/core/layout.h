/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Formats that the user describes, in the options of a specification:
 *
 *	user,start=0x7e,length=6,checksum=sum8,field=roll_deg:s16:scale=0.01,...
 *
 * The description comes from outside the kernel, so every number is checked
 * before the tables are used. Documentation/layouts.md has the keys.
 */
#ifndef NAVTTY_CORE_LAYOUT_H
#define NAVTTY_CORE_LAYOUT_H

#include "slice.h"

#define NT_LAYOUT_FIELDS_MAX	48
#define NT_LAYOUT_CODES_MAX	32
#define NT_LAYOUT_FRAME_MAX	512
#define NT_LAYOUT_NAME_MAX	40
#define NT_LAYOUT_LITERAL_MAX	16
#define NT_LAYOUT_TEXT_SIZE	1536

struct nt_layout {
	const struct nt_layout *home;	/* where its pointers lead; NULL if there is no layout */
	struct nt_format format;
	struct nt_field length;
	struct nt_sum sums[2];
	struct nt_field fields[NT_LAYOUT_FIELDS_MAX + 1];
	struct nt_code codes[NT_LAYOUT_CODES_MAX];
	char text[NT_LAYOUT_TEXT_SIZE];
	u16 field_count;
	u16 code_count;
	u16 text_size;
	u16 next_offset;	/* of a binary field that does not give its own */
};

/* A field that a maker's manual fixes but for its place. A table ends at a row without a key. */
struct nt_preset {
	const char *key;
	struct nt_field field;
	u8 roll_kind;
};

const struct nt_preset *nt_presets_of(const struct nt_format *format);

/* Take the keys that are not options of @base. Returns 0 or -EINVAL. */
int nt_layout_compile(struct nt_layout *layout, const struct nt_format *base,
		      struct nt_slice options, struct nt_spec_error *error);

/* @from may itself have been moved with memcpy(). Returns the format in @to. */
const struct nt_format *nt_layout_copy(struct nt_layout *to, const struct nt_layout *from);

bool nt_layout_has_key(const struct nt_format *base, struct nt_slice name);

/* Between the layout's own files */

struct nt_compiler {
	struct nt_layout *layout;
	struct nt_spec_error *error;
	struct nt_slice where;	/* the option being read */
};

int nt_compiler_refuse(struct nt_compiler *compiler, const char *message);
int nt_compile_number(struct nt_compiler *compiler, struct nt_slice text, s64 least, s64 most,
		      s64 *value);
int nt_compile_scale(struct nt_compiler *compiler, struct nt_slice text, s64 *scale);

/* These keep the result in the layout, with a NUL after it. Bytes are written as 0x and hex. */
int nt_compile_name(struct nt_compiler *compiler, struct nt_slice text, const char **name);
int nt_compile_bytes(struct nt_compiler *compiler, struct nt_slice text, struct nt_bytes *bytes);

/* Bytes that must be printable and are no delimiter of a sentence */
int nt_compile_literal(struct nt_compiler *compiler, struct nt_slice text, const char **literal);

int nt_compile_field(struct nt_compiler *compiler, struct nt_slice text);

#endif /* NAVTTY_CORE_LAYOUT_H */
