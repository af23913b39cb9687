/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A record's detail: a JSON-like tree, kept flat and in order. */
#ifndef NAVTTY_LIB_DETAIL_H
#define NAVTTY_LIB_DETAIL_H

#include "buffer.h"
#include "core/token.h"

#define NT_DETAIL_DEPTH_MAX	8

enum nt_node_kind {
	NT_NODE_NULL,
	NT_NODE_INTEGER,
	NT_NODE_FIXED,		/* .integer, in 1 / NAVTTY_UNIT */
	NT_NODE_SINGLE,		/* .real, good to single precision */
	NT_NODE_DOUBLE,
	NT_NODE_TEXT,
	NT_NODE_OBJECT,
	NT_NODE_ARRAY,
};

struct nt_node {
	u8 kind;
	u16 key_size;
	u32 key;		/* offset in the detail's text */
	union {
		s64 integer;
		double real;
		struct {
			u32 offset;
			u32 size;
		} text;
		u32 descendants;	/* they follow this node */
	};
};

struct nt_detail {
	struct nt_buffer nodes;		/* the root object first, if there is anything */
	struct nt_buffer text;		/* keys and texts, each with a NUL */
	unsigned int depth;
	u32 open[NT_DETAIL_DEPTH_MAX];
};

void nt_detail_clear(struct nt_detail *detail);
void nt_detail_release(struct nt_detail *detail);
void nt_detail_copy(struct nt_detail *to, const struct nt_detail *from);

static inline bool nt_detail_failed(const struct nt_detail *detail)
{
	return detail->nodes.failed || detail->text.failed;
}

/* Adding. @key is NULL inside an array. A failure shows in nt_detail_failed(). */
void nt_detail_add_integer(struct nt_detail *detail, const char *key, s64 value);
void nt_detail_add_fixed(struct nt_detail *detail, const char *key, s64 value);
void nt_detail_add_number(struct nt_detail *detail, const char *key, double value);
void nt_detail_add_text(struct nt_detail *detail, const char *key, const char *text);
void nt_detail_add_chars(struct nt_detail *detail, const char *key, const void *text, size_t size);
void nt_detail_add_hex(struct nt_detail *detail, const char *key, const u8 *bytes, size_t size);
void nt_detail_open(struct nt_detail *detail, const char *key, enum nt_node_kind kind);
void nt_detail_close(struct nt_detail *detail);

/* A table's field in real units, with NAME_text or NAME_flags beside it if it has codes */
void nt_detail_add_field(struct nt_detail *detail, const struct nt_field *field,
			 const struct nt_token *token, u64 options);

/* What the sensor disowned is no quantity, but it is not lost either. */
void nt_detail_add_voided(struct nt_detail *detail, u64 voided, const s64 *values);

/* Reading. Each accepts a NULL node and then finds nothing. */
const struct nt_node *nt_detail_root(const struct nt_detail *detail);
const struct nt_node *nt_detail_find(const struct nt_detail *detail, const struct nt_node *parent,
				     const char *path);
const char *nt_node_text(const struct nt_detail *detail, const struct nt_node *node);
bool nt_node_number(const struct nt_node *node, double *value);

static inline const char *nt_node_key(const struct nt_detail *detail, const struct nt_node *node)
{
	return (const char *)detail->text.data + node->key;
}

static inline const struct nt_node *nt_node_after(const struct nt_node *node)
{
	return node + 1 + (node->kind >= NT_NODE_OBJECT ? node->descendants : 0);
}

/* The child of @parent after @child, or its first if that is NULL */
static inline const struct nt_node *nt_node_next(const struct nt_node *parent,
						 const struct nt_node *child)
{
	if (!parent)
		return NULL;
	child = child ? nt_node_after(child) : parent + 1;
	return child < nt_node_after(parent) ? child : NULL;
}

#endif /* NAVTTY_LIB_DETAIL_H */
