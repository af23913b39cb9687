// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Says a record's health and aiding in a format's own status codes. */
#include "encode.h"

/* What stands in when a format has no code for a health. Never better, if it can be worse. */
static const u8 preferences[][3] = {
	[NAVTTY_HEALTH_UNKNOWN] = { NAVTTY_HEALTH_OK, NAVTTY_HEALTH_OK, NAVTTY_HEALTH_OK },
	[NAVTTY_HEALTH_OK] = { NAVTTY_HEALTH_OK, NAVTTY_HEALTH_OK, NAVTTY_HEALTH_OK },
	[NAVTTY_HEALTH_DEGRADED] = { NAVTTY_HEALTH_DEGRADED, NAVTTY_HEALTH_OK, NAVTTY_HEALTH_OK },
	[NAVTTY_HEALTH_SETTLING] = {
		NAVTTY_HEALTH_SETTLING, NAVTTY_HEALTH_INVALID, NAVTTY_HEALTH_DEGRADED,
	},
	[NAVTTY_HEALTH_INVALID] = {
		NAVTTY_HEALTH_INVALID, NAVTTY_HEALTH_SETTLING, NAVTTY_HEALTH_DEGRADED,
	},
};

/* Claiming aiding that the sensor does not have is worse than leaving some out. */
static unsigned int aiding_distance(const struct nt_code *code, unsigned int aiding)
{
	unsigned int compared = NAVTTY_AIDING_POSITION | NAVTTY_AIDING_SPEED;

	if (!(aiding & NAVTTY_AIDING_KNOWN))
		return 0;
	return 3 * hweight64(code->aiding & ~aiding & compared) +
	       hweight64(aiding & ~code->aiding & compared);
}

static const struct nt_code *best_code(const struct nt_encode *encode, const struct nt_field *field,
				       unsigned int health)
{
	unsigned int aiding = encode->sample.aiding;
	const struct nt_code *best = NULL;

	for (const struct nt_code *code = field->codes; code->name; code++) {
		if (code->health != health || code->unsent ||
		    !nt_applies(code->when, encode->options))
			continue;
		/* A code for the whole telegram goes before one for a part of it. */
		if (!best || (best->voids && !code->voids) ||
		    (!best->voids == !code->voids &&
		     aiding_distance(code, aiding) < aiding_distance(best, aiding)))
			best = code;
	}
	return best;
}

static u64 with_code(u64 count, const struct nt_code *code)
{
	return code->mask ? (count & ~code->mask) | code->value : code->value;
}

/* Those of the quantities that the telegram has */
static u64 sent_of(const struct nt_encode *encode, const struct nt_field *table, u64 quantities)
{
	u64 sent = 0;

	for (; table->coding; table++)
		if (table->quantity < NT_QUANTITY_COUNT && nt_applies(table->when, encode->options))
			sent |= BIT_ULL(table->quantity);
	return sent & quantities;
}

static bool lacks_all(const struct nt_encode *encode, const struct nt_field *table, u64 quantities)
{
	u64 sent = sent_of(encode, table, quantities);

	return sent && !(sent & encode->sample.present);
}

/* The first is what a part is about: a velocity does not make up for a missing position. */
static bool lacks_first(const struct nt_encode *encode, const struct nt_field *table, u64 quantities)
{
	u64 sent = sent_of(encode, table, quantities);

	return sent & -sent & ~encode->sample.present;
}

static bool flag_applies(const struct nt_encode *encode, const struct nt_code *code,
			 const struct nt_field *table, unsigned int health)
{
	unsigned int compared = NAVTTY_AIDING_POSITION | NAVTTY_AIDING_SPEED;
	unsigned int aiding = encode->sample.aiding;

	if (code->unsent || !nt_applies(code->when, encode->options))
		return false;
	if (code->voids && code->health == NAVTTY_HEALTH_INVALID)
		return health == NAVTTY_HEALTH_INVALID || lacks_first(encode, table, code->voids);
	if (code->voids && !code->health)
		return lacks_first(encode, table, code->voids);
	if (code->health > NAVTTY_HEALTH_OK)
		return false;
	if (!code->aiding || !(aiding & NAVTTY_AIDING_KNOWN))
		return code->health == NAVTTY_HEALTH_OK;
	return code->aiding & compared && !(code->aiding & compared & ~aiding);
}

static u64 flags_for(const struct nt_encode *encode, const struct nt_field *field,
		     const struct nt_field *table, const struct nt_code *chosen, bool *has_part)
{
	u64 count = field->flags & NT_MARKED ? 0 : field->mark;

	for (int invalid = 0; invalid < 2; invalid++) {
		for (const struct nt_code *code = field->codes; code->name; code++) {
			if ((code->health == NAVTTY_HEALTH_INVALID) != invalid ||
			    !flag_applies(encode, code, table, chosen ? chosen->health : 0))
				continue;
			count = with_code(count, code);
			*has_part |= invalid;
		}
	}
	return count;
}

/* A field that says nothing of health can still disown what went out as zeros. */
static bool mark_lacking(const struct nt_encode *encode, const struct nt_field *field,
			 const struct nt_field *table, u64 *count)
{
	for (const struct nt_code *code = field->codes; code->name; code++) {
		if (nt_applies(code->when, encode->options) && lacks_all(encode, table, code->voids)) {
			*count = code->value;
			return true;
		}
	}
	return false;
}

bool nt_encode_status(struct nt_encode *encode, const struct nt_field *field,
		      const struct nt_field *table, u64 *count)
{
	unsigned int health = encode->sample.health;
	const struct nt_code *chosen = NULL;
	bool judges = false, has_part = false;

	for (const struct nt_code *code = field->codes; code->name; code++)
		judges |= (code->health || code->aiding) && nt_applies(code->when, encode->options);
	if (!judges)
		return mark_lacking(encode, field, table, count);

	if (lacks_all(encode, table, field->covers))
		health = NAVTTY_HEALTH_INVALID;
	for (size_t i = 0; i < ARRAY_SIZE(preferences[0]) && !chosen; i++)
		chosen = best_code(encode, field, preferences[health][i]);
	if (!(field->flags & NT_FLAGS)) {
		*count = chosen ? chosen->value : 0;
		return chosen;
	}

	*count = flags_for(encode, field, table, chosen, &has_part);
	/* A missing part is reason enough for a record to be degraded. */
	if (chosen && chosen->health != NAVTTY_HEALTH_OK &&
	    !(has_part && health == NAVTTY_HEALTH_DEGRADED))
		*count = with_code(*count, chosen);
	return true;
}
