// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Input: a target's number and options, then a line for "navtty encode". */
#include "exercise.h"
#include "navtty/json_input.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct navtty_encoder *encoder = NULL;
	struct navtty_record record = {};
	char problem[JSON_PROBLEM_SIZE];
	struct nt_buffer target = {};

	if (size > 2 &&
	    record_from_json(&record, (const char *)data + 2, size - 2, problem) == JSON_FRAME) {
		choose_format(&target, data[0], data[1]);
		encoder = navtty_encoder_new((const char *)target.data);
		check_json(&record);
	}
	if (encoder)
		navtty_encoder_encode(encoder, &record, &size);
	navtty_encoder_free(encoder);
	nt_buffer_release(&target);
	nt_record_release(&record);
	return 0;
}
