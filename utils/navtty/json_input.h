/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reads back the JSON that navtty_record_to_json() writes, and what people write like it. */
#ifndef NAVTTY_UTILS_JSON_INPUT_H
#define NAVTTY_UTILS_JSON_INPUT_H

#include "common.h"

#define JSON_PROBLEM_SIZE	256

enum json_outcome {
	JSON_FRAME,
	JSON_NO_FRAME,	/* rejected bytes, or an event */
	JSON_BAD,	/* @problem says why */
};

/* A key that means nothing is named in @problem too, without spoiling the frame. */
enum json_outcome record_from_json(struct navtty_record *record, const char *text, size_t size,
				   char problem[JSON_PROBLEM_SIZE]);

#endif /* NAVTTY_UTILS_JSON_INPUT_H */
