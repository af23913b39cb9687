// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <math.h>
#include <stdlib.h>

#include "core/decode.h"
#include "detail.h"

void nt_detail_clear(struct nt_detail *detail)
{
	nt_buffer_clear(&detail->nodes);
	nt_buffer_clear(&detail->text);
	detail->depth = 0;
}

void nt_detail_release(struct nt_detail *detail)
{
	nt_buffer_release(&detail->nodes);
	nt_buffer_release(&detail->text);
	detail->depth = 0;
}

void nt_detail_copy(struct nt_detail *to, const struct nt_detail *from)
{
	nt_detail_clear(to);
	nt_buffer_add(&to->nodes, from->nodes.data, from->nodes.size);
	nt_buffer_add(&to->text, from->text.data, from->text.size);
	to->nodes.failed |= nt_detail_failed(from);
	to->depth = from->depth;
	memcpy(to->open, from->open, sizeof(to->open));
}

/* Append a node under @key joined with @suffix. Nothing more is added after a failure. */
static struct nt_node *add_node(struct nt_detail *detail, const char *key, const char *suffix,
				enum nt_node_kind kind)
{
	size_t key_size = key ? strnlen(key, UINT8_MAX) : 0, count;
	size_t suffix_size = *suffix ? strlen(suffix) : 0;
	struct nt_node *nodes;
	u8 *text;

	if (!nt_buffer_reserve(&detail->nodes, 2 * sizeof(*nodes)) ||
	    !nt_buffer_reserve(&detail->text, key_size + suffix_size + 1) ||
	    nt_detail_failed(detail))
		return NULL;
	nodes = (struct nt_node *)detail->nodes.data;
	count = detail->nodes.size / sizeof(*nodes);
	if (!count)
		nodes[count++] = (struct nt_node){ .kind = NT_NODE_OBJECT };
	nodes[0].descendants++;
	for (unsigned int i = 0; i < detail->depth; i++)
		nodes[detail->open[i]].descendants++;

	nodes[count] = (struct nt_node){
		.kind = kind,
		.key = detail->text.size,
		.key_size = key_size + suffix_size,
	};
	/* gcc would make a slow string instruction of memcpy(), knowing that the size is small. */
	text = (u8 *)memmove(detail->text.data + detail->text.size, key ? key : "", key_size) + key_size;
	do
		*text++ = *suffix;
	while (*suffix++);
	detail->text.size += key_size + suffix_size + 1;
	detail->nodes.size = (count + 1) * sizeof(*nodes);
	return &nodes[count];
}

static void add_whole(struct nt_detail *detail, const char *key, enum nt_node_kind kind, s64 value)
{
	struct nt_node *node = add_node(detail, key, "", kind);

	if (node)
		node->integer = value;
}

static void add_real(struct nt_detail *detail, const char *key, enum nt_node_kind kind,
		     double value)
{
	struct nt_node *node = add_node(detail, key, "", isfinite(value) ? kind : NT_NODE_NULL);

	if (node)
		node->real = value;
}

void nt_detail_add_integer(struct nt_detail *detail, const char *key, s64 value)
{
	add_whole(detail, key, NT_NODE_INTEGER, value);
}

void nt_detail_add_fixed(struct nt_detail *detail, const char *key, s64 value)
{
	add_whole(detail, key, NT_NODE_FIXED, value);
}

void nt_detail_add_number(struct nt_detail *detail, const char *key, double value)
{
	add_real(detail, key, NT_NODE_DOUBLE, value);
}

/* Returns room for @size characters, or NULL. */
static u8 *add_text_node(struct nt_detail *detail, const char *key, const char *suffix, size_t size)
{
	struct nt_node *node = add_node(detail, key, suffix, NT_NODE_NULL);
	u8 *text;

	if (!node || !nt_buffer_reserve(&detail->text, size + 1))
		return NULL;
	node->kind = NT_NODE_TEXT;
	node->text.offset = detail->text.size;
	node->text.size = size;
	text = detail->text.data + detail->text.size;
	text[size] = '\0';
	detail->text.size += size + 1;
	return text;
}

static void add_chars(struct nt_detail *detail, const char *key, const char *suffix,
		      const void *text, size_t size)
{
	u8 *room = add_text_node(detail, key, suffix, size);

	if (room && size)
		memcpy(room, text, size);
}

void nt_detail_add_chars(struct nt_detail *detail, const char *key, const void *text, size_t size)
{
	add_chars(detail, key, "", text, size);
}

void nt_detail_add_text(struct nt_detail *detail, const char *key, const char *text)
{
	add_chars(detail, key, "", text, strlen(text));
}

void nt_detail_add_hex(struct nt_detail *detail, const char *key, const u8 *bytes, size_t size)
{
	u8 *room = add_text_node(detail, key, "", 2 * size);

	for (size_t i = 0; room && i < 2 * size; i++)
		room[i] = "0123456789abcdef"[bytes[i / 2] >> (i % 2 ? 0 : 4) & 15];
}

static void open_node(struct nt_detail *detail, const char *key, const char *suffix,
		      enum nt_node_kind kind)
{
	if (detail->depth == NT_DETAIL_DEPTH_MAX)
		detail->nodes.failed = true;
	if (add_node(detail, key, suffix, kind))
		detail->open[detail->depth++] = detail->nodes.size / sizeof(struct nt_node) - 1;
}

void nt_detail_open(struct nt_detail *detail, const char *key, enum nt_node_kind kind)
{
	open_node(detail, key, "", kind);
}

void nt_detail_close(struct nt_detail *detail)
{
	if (detail->depth)
		detail->depth--;
}

static void add_codes(struct nt_detail *detail, const struct nt_field *field, u64 count,
		      u64 options)
{
	bool flags = field->flags & NT_FLAGS;

	if (flags)
		open_node(detail, field->name, "_flags", NT_NODE_ARRAY);
	for (const struct nt_code *code = field->codes; code->name; code++) {
		if (!nt_code_matches(code, count, options))
			continue;
		if (!flags) {
			add_chars(detail, field->name, "_text", code->name, strlen(code->name));
			return;
		}
		nt_detail_add_text(detail, NULL, code->name);
	}
	if (flags)
		nt_detail_close(detail);
}

static void add_scaled(struct nt_detail *detail, const struct nt_field *field,
		       const struct nt_token *token)
{
	bool single = token->kind == NT_TOKEN_BINARY && field->width == 4;
	double value = (double)token->whole;
	s64 fixed;

	if (token->kind != NT_TOKEN_BINARY) {
		if (!field->scale && !token->nanos && token->whole <= S64_MAX) {
			fixed = (s64)token->whole;
			nt_detail_add_integer(detail, field->name, token->negative ? -fixed : fixed);
			return;
		}
		if (nt_token_value(token, field->scale, &fixed)) {
			nt_detail_add_fixed(detail, field->name, fixed);
			return;
		}
	}
	value = token->kind == NT_TOKEN_BINARY ? ldexp(value, token->exponent) :
						 value + token->nanos / 1e9;
	if (field->scale)
		value *= (double)field->scale / NT_ONE;
	add_real(detail, field->name, single ? NT_NODE_SINGLE : NT_NODE_DOUBLE,
		 token->negative ? -value : value);
}

void nt_detail_add_field(struct nt_detail *detail, const struct nt_field *field,
			 const struct nt_token *token, u64 options)
{
	char letter = (char)token->whole;

	if (token->kind == NT_TOKEN_ABSENT)
		return;
	if (token->kind == NT_TOKEN_IMPOSSIBLE)
		add_node(detail, field->name, "", NT_NODE_NULL);
	else if (field->coding == NT_BYTES)
		nt_detail_add_hex(detail, field->name, token->text, token->whole);
	else if (field->coding == NT_CHARS)
		nt_detail_add_chars(detail, field->name, token->text,
				    strnlen((const char *)token->text, token->whole));
	else if (token->kind == NT_TOKEN_TEXT)
		nt_detail_add_chars(detail, field->name, token->text, token->whole);
	else if (field->coding == NT_LETTER)
		nt_detail_add_chars(detail, field->name, &letter, 1);
	else
		add_scaled(detail, field, token);

	if (field->codes && token->kind == NT_TOKEN_NUMBER)
		add_codes(detail, field, token->negative ? -token->whole : token->whole, options);
}

const struct nt_node *nt_detail_root(const struct nt_detail *detail)
{
	return detail->nodes.size && !nt_detail_failed(detail) ?
	       (const struct nt_node *)detail->nodes.data : NULL;
}

static const struct nt_node *find_child(const struct nt_detail *detail,
					const struct nt_node *parent, const char *key, size_t size)
{
	unsigned long index = nt_is_digit(*key) ? strtoul(key, NULL, 10) : ~0UL;
	const struct nt_node *child = NULL;

	while ((child = nt_node_next(parent, child))) {
		if (parent->kind == NT_NODE_ARRAY ? !index-- :
		    child->key_size == size && !memcmp(nt_node_key(detail, child), key, size))
			break;
	}
	return child;
}

const struct nt_node *nt_detail_find(const struct nt_detail *detail, const struct nt_node *parent,
				     const char *path)
{
	while (parent && *path) {
		size_t size = strcspn(path, ".");

		parent = find_child(detail, parent, path, size);
		path += size + (path[size] == '.');
	}
	return parent;
}

const char *nt_node_text(const struct nt_detail *detail, const struct nt_node *node)
{
	if (!node || node->kind != NT_NODE_TEXT)
		return NULL;
	return (const char *)detail->text.data + node->text.offset;
}

bool nt_node_number(const struct nt_node *node, double *value)
{
	if (!node || node->kind == NT_NODE_NULL || node->kind >= NT_NODE_TEXT)
		return false;
	if (node->kind == NT_NODE_INTEGER)
		*value = (double)node->integer;
	else if (node->kind == NT_NODE_FIXED)
		*value = (double)node->integer / NAVTTY_UNIT;
	else
		*value = node->real;
	return true;
}
