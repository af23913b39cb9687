// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Joins each LBL observation with its beacon and the lever arms, as a Lodestar does. */
#include <math.h>

#include "lodestar.h"

#define AGE_MAX_S	180
#define BEACONS_MAX	128
#define FIELDS_MAX	20
#define DAY_S		86400

/* The sentences may be dated on different clocks, or not at all. */
enum clock { SYSTEM, TIME_OF_DAY, PACKET, ARRIVAL, LOGGER, CLOCK_COUNT };

/* NaN stands for what a sentence did not have. */
struct kept {
	const struct nt_field *fields;
	double address;
	double times_s[CLOCK_COUNT];
	double values[FIELDS_MAX];
};

struct lbl {
	struct kept lever_arms;
	struct kept beacons[BEACONS_MAX];
	unsigned int next;	/* to be replaced by a new address */
};

static double number_of(const struct navtty_record *record, const char *path)
{
	double value;

	return path && navtty_record_get_number(record, path, &value) ? value : NAN;
}

static double quantity_of(const struct navtty_record *record, int quantity)
{
	double value;

	return navtty_record_get(record, quantity, &value) ? value : NAN;
}

static void read_times(const struct navtty_record *record, double times_s[CLOCK_COUNT])
{
	const struct navtty_record_header *header = &record->header;
	bool live = header->stamp_source > NAVTTY_STAMP_LOG;
	bool logged = header->stamp_source == NAVTTY_STAMP_LOG && header->clock_state;

	times_s[SYSTEM] = quantity_of(record, NAVTTY_Q_SYSTEM_TIME_S);
	times_s[TIME_OF_DAY] = quantity_of(record, NAVTTY_Q_TIME_OF_DAY_S);
	times_s[PACKET] = number_of(record, "multiplex.timestamp_s");
	times_s[ARRIVAL] = live ? (double)header->stamp_ns / 1e9 : NAN;
	times_s[LOGGER] = logged ? (double)header->utc_ns / 1e9 : NAN;
}

static void keep(struct kept *kept, const struct navtty_record *record)
{
	kept->fields = record->format->fields;
	kept->address = number_of(record, "address");
	read_times(record, kept->times_s);
	for (size_t i = 0; i < FIELDS_MAX && kept->fields[i].coding; i++)
		kept->values[i] = number_of(record, kept->fields[i].name);
}

static struct kept *find_beacon(struct lbl *lbl, const struct navtty_record *record)
{
	double address = number_of(record, "address");

	for (size_t i = 0; i < BEACONS_MAX; i++)
		if (lbl->beacons[i].fields && lbl->beacons[i].address == address)
			return &lbl->beacons[i];
	return NULL;
}

static void follow_lever_arms(void *state, struct navtty_record *record)
{
	keep(&((struct lbl *)state)->lever_arms, record);
}

static void follow_beacon(void *state, struct navtty_record *record)
{
	struct lbl *lbl = state;

	keep(find_beacon(lbl, record) ?: &lbl->beacons[lbl->next++ % BEACONS_MAX], record);
}

/*
 * The greatest age on any clock that both have. Where the kept sentence has no time, it
 * takes that of the first observation after it, which it is meant to precede directly.
 */
static double age_s(struct kept *kept, const double now_s[CLOCK_COUNT])
{
	double oldest_s = 0;

	for (int clock = 0; clock < CLOCK_COUNT; clock++) {
		double elapsed_s = now_s[clock] - kept->times_s[clock];

		if (isnan(kept->times_s[clock]))
			kept->times_s[clock] = now_s[clock];
		oldest_s = fmax(oldest_s, fabs(clock == TIME_OF_DAY ? remainder(elapsed_s, DAY_S) :
								      elapsed_s));
	}
	return round(oldest_s * 1e6) / 1e6;
}

/* Returns whether there is one, and young enough to be used. */
static bool attach(struct navtty_record *record, const char *key, struct kept *kept)
{
	double now_s[CLOCK_COUNT], age;

	if (!kept || !kept->fields)
		return false;
	read_times(record, now_s);
	age = age_s(kept, now_s);
	navtty_record_open_object(record, key);
	navtty_record_add_number(record, "age_s", age);
	for (size_t i = 0; age <= AGE_MAX_S && i < FIELDS_MAX && kept->fields[i].coding; i++)
		if (!isnan(kept->values[i]))
			navtty_record_add_number(record, kept->fields[i].name, kept->values[i]);
	navtty_record_close_container(record);
	if (age > AGE_MAX_S)
		record->header.health = max_t(u8, record->header.health, NAVTTY_HEALTH_DEGRADED);
	return age <= AGE_MAX_S;
}

static void follow_observation(void *state, struct navtty_record *record)
{
	struct lbl *lbl = state;
	bool has_beacon = attach(record, "beacon", find_beacon(lbl, record));
	bool has_lever_arms = attach(record, "lever_arms", &lbl->lever_arms);
	double two_way_s = number_of(record, "travel_time_us") / 1e6 -
			   number_of(record, "beacon.turn_around_time_ms") / 1e3;
	double range_m = two_way_s / 2 * number_of(record, "range_sound_speed_mps");

	if (range_m > 0 && record->header.health != NAVTTY_HEALTH_INVALID)
		navtty_record_add_number(record, "range_m", round(range_m * 1e6) / 1e6);
	navtty_record_add_integer(record, "usable", has_beacon && has_lever_arms &&
				  record->header.health == NAVTTY_HEALTH_OK);
}

static void encode_stamped(struct nt_encode *encode, const struct nt_field *fields)
{
	encode->options = NT_CHOOSE(0, nt_sample_has(&encode->sample, NAVTTY_Q_SYSTEM_TIME_S) ?
				       NT_PSON_SYSTEM_TIME : NT_PSON_UTC);
	nt_encode_sentence(encode, fields);
}

/* The position's rows take the record's own, if it has none as detail. */
static void encode_beacon(struct nt_encode *encode)
{
	const struct nt_field *table = encode->format->fields;
	bool own = !nt_encode_find(encode, "lat_deg");
	struct nt_field fields[FIELDS_MAX] = {};

	if (own && (encode->sample.present & NT_POSITION) != NT_POSITION) {
		nt_encode_fail(encode, ENODATA, "needs lat_deg and lon_deg");
		return;
	}
	if (own && encode->sample.health >= NAVTTY_HEALTH_SETTLING) {
		nt_encode_fail(encode, ENOMSG, "a position that is not ready is withheld");
		return;
	}
	for (size_t i = 0; i < FIELDS_MAX - 1 && table[i].coding; i++) {
		fields[i] = table[i];
		for (u64 left = own && table[i].name ? NT_POSITION | NT_Q(DEPTH_M) : 0; left;) {
			unsigned int quantity = nt_take_quantity(&left);

			if (!strcmp(table[i].name, navtty_quantity_name((int)quantity)))
				fields[i].quantity = quantity;
		}
	}
	encode_stamped(encode, fields);
}

static void encode_observation(struct nt_encode *encode)
{
	if (encode->sample.health < NAVTTY_HEALTH_SETTLING &&
	    !nt_encode_find(encode, "travel_time_us"))
		nt_encode_fail(encode, ENODATA, "needs the detail travel_time_us");
	else
		encode_stamped(encode, encode->format->fields);
}

static void encode_lever_arms(struct nt_encode *encode)
{
	encode_stamped(encode, encode->format->fields);
}

#define STAMPED(more)	.optional = NT_Q(TIME_OF_DAY_S) | (more), .state_id = NAVTTY_FORMAT_PSONLOBS

const struct nt_extra nt_lodestar_lbl_extras[] = {
	{ NAVTTY_FORMAT_PSONLOBS, STAMPED(0), .encode = encode_observation,
	  .follow = follow_observation, .state_size = sizeof(struct lbl) },
	{ NAVTTY_FORMAT_PSONBCN, STAMPED(NT_POSITION | NT_Q(DEPTH_M)), .encode = encode_beacon,
	  .follow = follow_beacon },
	{ NAVTTY_FORMAT_PSONLVR, STAMPED(0), .encode = encode_lever_arms,
	  .follow = follow_lever_arms },
	{}
};
