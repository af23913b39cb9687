// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Input as for the framer, but the bytes are taken for one sound frame, as a
 * recording could claim. So the decoders are reached whatever the checksum.
 */
#include "exercise.h"

static void decode_and_encode(const struct nt_choice *choice, const char *specification,
			      const u8 *data, size_t size)
{
	struct nt_frame frame = { .raw = data, .raw_size = size, .format = choice->format,
				  .options = choice->options };
	struct nt_decode decode = { choice->format, choice->options, data, size, &frame.sample };
	struct navtty_encoder *encoder = navtty_encoder_new(specification);
	struct nt_history *history = nt_history_new();
	struct navtty_record record = {};

	nt_decode(&decode);
	for (int round = 0; round < 2; round++) {
		nt_record_from_frame(&record, &frame);
		nt_history_apply(history, &record);
		check_json(&record);
	}
	if (encoder)
		navtty_encoder_encode(encoder, &record, &size);
	navtty_encoder_free(encoder);
	nt_history_free(history);
	nt_record_release(&record);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static struct nt_selection selection;
	struct nt_buffer text = {};

	if (size < 5 || size > NAVTTY_FRAME_MAX)
		return 0;
	choose_format(&text, data[0], data[1]);
	if (!nt_select(&selection, (const char *)text.data) && selection.count)
		decode_and_encode(selection.named, (const char *)text.data, data + 4, size - 4);
	nt_buffer_release(&text);
	return 0;
}
