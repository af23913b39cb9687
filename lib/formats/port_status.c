// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Sentences that are a status alone, applied to the sentences that they speak of. */
#include "core/formats/octans.h"
#include "core/formats/psxn.h"
#include "port_status.h"

/* A status stops counting after this time or, in a file without stamps, this many uses. */
#define AGE_MAX_NS	(5 * NAVTTY_UNIT)
#define USES_MAX	1000

#define LINEAR_MOTION	(NT_Q(HEAVE_UP_M) | NT_Q(REMOTE_HEAVE_UP_M) | NT_Q(HEAVE_UP_MPS))

static s64 arrival_ns(const struct navtty_record_header *header)
{
	if (header->stamp_source == NAVTTY_STAMP_NONE)
		return 0;
	return header->stamp_source == NAVTTY_STAMP_LOG ? header->utc_ns : header->stamp_ns;
}

static void remember(struct nt_port_status *status, const struct navtty_record *record)
{
	*status = (struct nt_port_status){
		.uses_left = USES_MAX,
		.arrival_ns = arrival_ns(&record->header),
	};
}

static void remember_part(struct nt_port_status *status, unsigned int part,
			  const struct navtty_record *record, const char *name)
{
	double count;

	if (!navtty_record_get_number(record, name, &count) || count < 0 || count > U32_MAX)
		return;
	status->counts[part] = (u32)count;
	status->parts_present |= BIT(part);
}

static bool still_counts(struct nt_port_status *status, const struct navtty_record *record)
{
	u64 now_ns = arrival_ns(&record->header);

	if (!status->uses_left)
		return false;
	if (!now_ns)
		status->uses_left--;
	/* A log's clock may step back a little. */
	return now_ns - status->arrival_ns + AGE_MAX_NS <= 2 * AGE_MAX_NS;
}

/* Add what the codes made of @verdict to the record, as if they were its own. */
static void apply(struct navtty_record *record, const struct nt_decode *verdict)
{
	u64 voided = verdict->voided & record->present;
	u8 *health = &record->header.health;

	/* An OCTANS leaves its fields empty while it aligns. */
	if (verdict->sample->health > *health ||
	    (verdict->sample->health == NAVTTY_HEALTH_SETTLING && !record->present))
		*health = verdict->sample->health;
	record->header.aiding |= verdict->sample->aiding;
	if (!voided)
		return;

	nt_detail_add_voided(nt_record_detail(record), voided, record->value);
	record->present &= ~voided;
	if (!record->present && *health != NAVTTY_HEALTH_SETTLING)
		*health = NAVTTY_HEALTH_INVALID;
}

void nt_follow_psxn20(void *state, struct navtty_record *record)
{
	remember(state, record);
	for (unsigned int part = 0; part < NT_PSXN20_PARTS; part++)
		remember_part(state, part, record, nt_psxn20_fields[part].name);
}

void nt_judge_by_psxn20(void *state, struct navtty_record *record)
{
	struct nt_port_status *status = state;
	struct nt_sample sample = {};
	struct nt_decode verdict = { .sample = &sample };

	if (!still_counts(status, record))
		return;
	for (unsigned int part = 0; part < NT_PSXN20_PARTS; part++)
		if (status->parts_present & BIT(part) &&
		    nt_psxn20_fields[part].covers & record->present)
			nt_decode_codes(&verdict, &nt_psxn20_fields[part], status->counts[part]);
	apply(record, &verdict);
}

enum { OCTANS_WORD, INS_WORD };

static const struct nt_field octans_word = { NT_OCTANS_USER_STATUS };

void nt_follow_user_status(void *state, struct navtty_record *record)
{
	remember(state, record);
	remember_part(state, OCTANS_WORD, record, octans_word.name);
	remember_part(state, INS_WORD, record, nt_ins_phinf_fields->name);
}

/* On a shared line, a GNSS compass's HDT is not the gyrocompass's. */
static bool is_from_gyrocompass(const struct navtty_record *record)
{
	u8 scratch[NT_SCRATCH_SIZE];
	u32 size;
	const u8 *text = nt_record_telegram(record, scratch, &size);

	return nt_starts_with(text, size, "$HE") || nt_starts_with(text, size, "$PH");
}

static void apply_user_status(struct navtty_record *record, const struct nt_port_status *status)
{
	u64 word = status->counts[OCTANS_WORD];
	struct nt_sample sample = {};
	struct nt_decode verdict = { .sample = &sample };

	/* The heave filter starts for minutes after the attitude is good. */
	if (!(record->present & LINEAR_MOTION))
		word &= ~NT_OCTANS_HEAVE_INIT;
	if (status->parts_present & BIT(INS_WORD))
		nt_decode_codes(&verdict, nt_ins_phinf_fields, status->counts[INS_WORD]);
	else
		nt_decode_codes(&verdict, &octans_word, word);
	apply(record, &verdict);
}

void nt_judge_by_user_status(void *state, struct navtty_record *record)
{
	struct nt_port_status *status = state;

	if (status->parts_present && is_from_gyrocompass(record) && still_counts(status, record))
		apply_user_status(record, status);
}
