// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "decode.h"
#include "recognize.h"

/* After this much noise, a weak format has to prove itself anew. */
#define LOCK_NOISE_MAX		256

/* Sentences, such as an added ZDA, may stand between the frames of a run. */
#define LOCK_SENTENCES_MAX	8

void nt_recognizer_select(struct nt_recognizer *recognizer, const struct nt_selection *selection)
{
	nt_index_build(&recognizer->index, selection);
	recognizer->last = NULL;
	recognizer->locked = NULL;
	recognizer->noise_size = 0;
}

void nt_recognizer_skipped(struct nt_recognizer *recognizer, u32 size)
{
	recognizer->noise_size = min_t(u32, recognizer->noise_size + size, LOCK_NOISE_MAX);
	if (recognizer->noise_size == LOCK_NOISE_MAX)
		recognizer->locked = NULL;
}

static __always_inline int decode_matched(const struct nt_entry *entry, struct nt_match *match,
					  struct nt_frame *frame)
{
	struct nt_sample *sample = &frame->sample;
	struct nt_decode decode;

	decode.format = entry->format;
	decode.options = match->options;
	decode.data = match->data;
	decode.size = match->size;
	decode.sample = sample;
	decode.visitor = NULL;
	decode.named_only = false;
	/* Plausible values are all that tells a weak format from noise. */
	decode.strict = entry->format->flags & NT_WEAK && match->checksum != NAVTTY_CHECKSUM_OK;
	if (!nt_decode(&decode))
		return nt_match_spoiled(match, match->size, NAVTTY_REJECT_SYNTAX);

	if (sample->roll_kind == entry->format->roll_kind)
		sample->roll_kind = entry->roll_kind;
	if (entry->assumed && (match->options == entry->options ||
			       nt_format_assumes(entry->format, match->options)))
		sample->flags |= NAVTTY_FLAG_ASSUMED;
	frame->format = entry->format;
	frame->wrapper = NULL;
	frame->options = match->options;
	frame->checksum = match->checksum;
	frame->lacks_detail = decode.lacks_detail && !decode.voided;
	return NT_MATCH;
}

static noinline int forgive_checksum(const struct nt_index *index, struct nt_match *match,
				     u32 address_size)
{
	const struct nt_entry *entry = nt_index_sentence(index, match->data, match->size,
							 address_size, match->whole);

	if (!entry || !entry->format->unchecked.choices ||
	    !nt_applies(entry->format->unchecked, entry->options))
		return NT_SPOILED;
	match->checksum = NAVTTY_CHECKSUM_ABSENT;
	return NT_MATCH;
}

static int try_sentence(struct nt_recognizer *recognizer, struct nt_match *match,
			struct nt_frame *frame)
{
	const struct nt_entry *entry;
	u32 address_size = 0;
	int verdict = nt_match_sentence(match, &address_size);

	if (verdict == NT_MORE && match->event >= NT_EVENT_IDLE)
		return address_size ?
		       nt_match_spoiled(match, match->available, NAVTTY_REJECT_TRUNCATED) : NT_NO;
	if (verdict == NT_SPOILED && match->reason == NAVTTY_REJECT_CHECKSUM)
		verdict = forgive_checksum(&recognizer->index, match, address_size);
	if (verdict != NT_MATCH)
		return verdict;
	entry = nt_index_sentence(&recognizer->index, match->data, match->size, address_size,
				  match->whole);
	if (!entry)
		return nt_match_spoiled(match, match->size, NAVTTY_REJECT_NOT_SELECTED);
	match->options = entry->options;
	return decode_matched(entry, match, frame);
}

static int match_entry(const struct nt_entry *entry, u64 options, struct nt_match *match)
{
	match->format = entry->format;
	match->options = options;
	match->certain = false;
	return nt_match(match);
}

/* An envelope that names a sentence may settle its options. */
static int match_in_wrapper(const struct nt_index *index, const struct nt_entry *entry, u64 options,
			    struct nt_match *payload)
{
	u32 address_size;

	if (entry->format->framing != NT_SENTENCE || entry->format->match)
		return match_entry(entry, options, payload);
	payload->options = options;
	return nt_starts_sentence(*payload->data) &&
	       nt_match_sentence(payload, &address_size) == NT_MATCH &&
	       nt_index_sentence(index, payload->data, payload->size, address_size, true) == entry ?
	       NT_MATCH : NT_NO;
}

static bool fills_payload(const struct nt_index *index, const struct nt_entry *entry, u64 options,
			  struct nt_match *payload, struct nt_frame *frame)
{
	return entry && entry->in_wrapper && !entry->format->unwrap &&
	       match_in_wrapper(index, entry, options, payload) == NT_MATCH &&
	       payload->size == payload->available &&
	       decode_matched(entry, payload, frame) == NT_MATCH;
}

/* The envelope's options take the place of the user's, byte by byte. */
static u64 merge_options(u64 options, u64 settled)
{
	for (unsigned int i = 0; i < NT_OPTIONS_MAX; i++)
		if (nt_option_given(settled, i))
			options &= ~(0xffULL << (8 * i));
	return options | settled;
}

static bool recognize_payload(struct nt_recognizer *recognizer, const struct nt_payload *payload,
			      struct nt_frame *frame)
{
	const struct nt_index *index = &recognizer->index;
	const struct nt_entry *entry;
	struct nt_match match = {
		.data = payload->data,
		.available = payload->size,
		.event = NT_EVENT_END,
		.whole = true,
	};

	if (!payload->size)
		return false;
	if (payload->format) {
		entry = nt_index_find(index, payload->format);
		if (entry && fills_payload(index, entry,
					   merge_options(entry->options, payload->options), &match,
					   frame))
			return true;
	}
	if (nt_starts_sentence(payload->data[0]) &&
	    try_sentence(recognizer, &match, frame) == NT_MATCH && match.size == payload->size)
		return true;
	for (unsigned int word = 0; word < NT_INDEX_SHAPES / 64; word++) {
		for (u64 set = index->shapes_by_byte[payload->data[0]][word]; set; set &= set - 1) {
			entry = &index->entries[index->shapes[64 * word + __ffs64(set)].entry];
			if (fills_payload(index, entry, entry->options, &match, frame))
				return true;
		}
	}
	return false;
}

static noinline int open_wrapper(struct nt_recognizer *recognizer, const struct nt_entry *entry,
				 struct nt_match *match, struct nt_frame *frame)
{
	struct nt_payload payload = {};
	struct nt_decode decode = {
		.format = entry->format,
		.data = match->data,
		.size = match->size,
		.sample = &frame->sample,
		.scratch = recognizer->scratch,
	};

	entry->format->unwrap(&decode, &payload);
	if (decode.malformed)
		return nt_match_spoiled(match, match->size, NAVTTY_REJECT_SYNTAX);
	if (recognize_payload(recognizer, &payload, frame)) {
		frame->wrapper = entry->format;
		frame->lacks_detail = false;
		frame->checksum = max(frame->checksum, match->checksum);
		return NT_MATCH;
	}
	if (!recognizer->index.takes_unknown_payloads)
		return nt_match_spoiled(match, match->size, NAVTTY_REJECT_NOT_SELECTED);
	return decode_matched(entry, match, frame);
}

static int match_shape(const struct nt_entry *entry, struct nt_match *match)
{
	bool by_gaps = entry->format->flags & NT_GAP_FRAMED && entry->format->framing != NT_LINE;
	enum nt_event deadline = by_gaps ? NT_EVENT_GAP : NT_EVENT_IDLE;
	int verdict = match_entry(entry, entry->options, match);

	if (verdict == NT_MORE && match->event >= deadline)
		return nt_match_spoiled(match, match->available, NAVTTY_REJECT_TRUNCATED);
	return verdict;
}

static int decode_shape(struct nt_recognizer *recognizer, const struct nt_entry *entry,
			struct nt_match *match, struct nt_frame *frame)
{
	if (entry->format->unwrap)
		return open_wrapper(recognizer, entry, match, frame);
	return decode_matched(entry, match, frame);
}

/* The input stops exactly after the frames seen so far. */
static int judge_short_run(struct nt_match *match, bool trusted, unsigned int sentences)
{
	if (match->event >= NT_EVENT_IDLE && trusted)
		return NT_MATCH;
	/* A slow sensor idles between its frames, and they hold nothing else back. */
	if (match->event == NT_EVENT_END || (match->event == NT_EVENT_IDLE && sentences))
		return NT_NO;
	return nt_match_more(match, match->available + 1);
}

/* Whether the weak frame in @match is the first of enough in a row; with @trial, of sound ones */
static noinline int confirm_run(struct nt_recognizer *recognizer, const struct nt_entry *entry,
				struct nt_match *match, struct nt_frame *trial)
{
	/* Even a short checksum is believed if no noise stands before or after the frame. */
	bool checked = match->checksum == NAVTTY_CHECKSUM_OK && !recognizer->noise_size;
	bool trusted = checked || recognizer->locked == entry;
	unsigned int wanted = trusted ? 1 : NT_LOCK_FRAMES - 1, sentences = 0;
	struct nt_match next = *match;

	while (wanted) {
		int verdict;

		next.data += next.size;
		next.available -= next.size;
		if (checked && sentences)
			break;
		if (!next.available)
			return judge_short_run(match, trusted, sentences);
		verdict = match_shape(entry, &next);
		if (verdict == NT_MATCH && trial)
			verdict = decode_shape(recognizer, entry, &next, trial);
		if (verdict == NT_MATCH)
			wanted--;
		else if (verdict != NT_MORE && nt_starts_sentence(*next.data) &&
			 sentences++ < LOCK_SENTENCES_MAX)
			verdict = try_sentence(recognizer, &next, &recognizer->trial);
		if (verdict == NT_MORE)
			return nt_match_more(match, match->available + 1);
		if (verdict != NT_MATCH)
			return NT_NO;
	}
	return NT_MATCH;
}

static int try_on_stream(struct nt_recognizer *recognizer, const struct nt_entry *entry,
			 struct nt_match *match, enum nt_before before, struct nt_frame *frame)
{
	enum nt_before needed = entry->format->framing == NT_LINE ? NT_AFTER_LINE_END :
								    NT_AFTER_BOUNDARY;
	unsigned int flags = entry->format->flags;
	bool needs_run;
	int verdict;

	if (!entry->on_stream || (flags & NT_GAP_FRAMED && before < needed))
		return NT_NO;
	verdict = match_shape(entry, match);
	needs_run = verdict == NT_MATCH && flags & NT_WEAK && !entry->named && !match->certain &&
		    (recognizer->locked != entry || recognizer->noise_size);
	/* The framing of what follows refutes most false starts, and costs less than decoding. */
	if (needs_run)
		verdict = confirm_run(recognizer, entry, match, NULL);
	if (verdict == NT_MATCH)
		verdict = decode_shape(recognizer, entry, match, frame);
	if (verdict == NT_SPOILED) {
		/* Only a format that is expected here is blamed; the rest is noise. */
		bool distinct = entry->format->sync.size > 1 && !(flags & NT_WEAK) &&
				match->reason == NAVTTY_REJECT_CHECKSUM;

		return distinct || entry->named || entry == recognizer->last ||
		       (entry->format->unwrap && match->reason != NAVTTY_REJECT_TRUNCATED) ?
		       verdict : NT_NO;
	}
	if (verdict == NT_MATCH && needs_run)
		verdict = confirm_run(recognizer, entry, match, &recognizer->trial);
	if (verdict == NT_MATCH) {
		recognizer->last = entry;
		if (flags & NT_WEAK)
			recognizer->locked = entry;
	}
	return verdict;
}

/* Keeps the first spoiled frame among the candidates, to report if none matches */
struct first_spoiled {
	u32 size;
	u8 reason;
};

static bool is_decided(int verdict, const struct nt_match *match, struct first_spoiled *spoiled)
{
	if (verdict == NT_SPOILED && !spoiled->size)
		*spoiled = (struct first_spoiled){ match->size, match->reason };
	return verdict == NT_MATCH || verdict == NT_MORE;
}

static noinline int try_shapes(struct nt_recognizer *recognizer, struct nt_match *match,
			       enum nt_before before, struct nt_frame *frame,
			       struct first_spoiled *spoiled)
{
	const struct nt_index *index = &recognizer->index;
	const struct nt_entry *locked = recognizer->noise_size ? NULL : recognizer->locked;
	const u32 available = match->available;
	const u8 *data = match->data;
	int verdict;

	/* First, so that its frames need not wait for longer formats that start alike */
	if (locked) {
		verdict = try_on_stream(recognizer, locked, match, before, frame);
		if (is_decided(verdict, match, spoiled))
			return verdict;
	}
	for (unsigned int word = 0; word < NT_INDEX_SHAPES / 64; word++) {
		for (u64 set = nt_index_shapes(index, word, data, available); set; set &= set - 1) {
			const struct nt_shape *shape = &index->shapes[64 * word + __ffs64(set)];
			const struct nt_entry *entry = &index->entries[shape->entry];

			if (nt_hint_refutes(shape->hints[1], data, available) ||
			    nt_hint_refutes(shape->hints[0], data, available) || entry == locked)
				continue;
			/* The last format gets its try all the same, so that its damage is reported. */
			if (shape->next_at && shape->next_at < available && entry != recognizer->last &&
			    !(index->shapes_by_byte[data[shape->next_at]][word] & set & -set) &&
			    !nt_starts_sentence(data[shape->next_at]))
				continue;
			verdict = try_on_stream(recognizer, entry, match, before, frame);
			if (is_decided(verdict, match, spoiled))
				return verdict;
		}
	}
	return spoiled->size ? nt_match_spoiled(match, spoiled->size, spoiled->reason) : NT_NO;
}

int nt_recognize(struct nt_recognizer *recognizer, struct nt_match *match, enum nt_before before,
		 struct nt_frame *frame)
{
	struct first_spoiled spoiled = {};
	int verdict = NT_NO;

	if (nt_starts_sentence(*match->data))
		verdict = try_sentence(recognizer, match, frame);
	if (!is_decided(verdict, match, &spoiled))
		verdict = try_shapes(recognizer, match, before, frame, &spoiled);
	if (verdict == NT_MATCH)
		recognizer->noise_size = 0;
	return verdict;
}
