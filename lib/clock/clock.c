// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* One handle for the module's clock and for the same code run in user space. */
#include <pthread.h>
#include <stdlib.h>

#include "clock.h"
#include "core/clock.h"
#include "core/stamps.h"
#include "error.h"
#include "host_time.h"
#include "module/module.h"

/* Records are dated from a reading that is no older than this. */
#define READING_AGE_NS	(20 * NSEC_PER_MSEC)
#define DRIFT_MAX_PPM	500

struct navtty_clock {
	pthread_mutex_t lock;
	struct navtty_module *module;	/* or NULL */
	struct nt_clock core;		/* without a module */
	struct navtty_clock_status status;
	s64 host_offset_ns;
	s64 asleep_ns;			/* the most that the host can have been suspended */
	u32 changes;
	struct nt_relay *relay;
};

static void take_status(struct navtty_clock *clock, const struct navtty_clock_status *status)
{
	if (clock->status.stamp_ns &&
	    (status->state != clock->status.state || status->warnings != clock->status.warnings))
		clock->changes++;
	clock->status = *status;
}

/* Only CLOCK_BOOTTIME counts a suspend. The readings around it bound what it has gained. */
static bool has_slept(struct navtty_clock *clock)
{
	s64 before_ns = nt_read_clock(CLOCK_MONOTONIC);
	s64 boot_ns = nt_read_clock(CLOCK_BOOTTIME);
	bool slept = boot_ns - nt_read_clock(CLOCK_MONOTONIC) > clock->asleep_ns;

	if (slept || boot_ns - before_ns < clock->asleep_ns)
		clock->asleep_ns = boot_ns - before_ns;
	return slept;
}

/* If the module has gone, the core, which has had no input, falls back on the host clock. */
static int refresh(struct navtty_clock *clock)
{
	const struct navtty_info *info = clock->module ? navtty_module_get_clock(clock->module) :
							 NULL;
	struct navtty_clock_status status;
	struct nt_host_time now;

	if (info) {
		take_status(clock, &info->clock);
		return 0;
	}
	if (has_slept(clock))
		nt_clock_resume(&clock->core);
	now = nt_host_time_now();
	clock->host_offset_ns = now.real_ns - now.raw_ns;
	nt_clock_update(&clock->core, now.raw_ns, clock->host_offset_ns);
	nt_clock_get_status(&clock->core, now.raw_ns, clock->host_offset_ns, &status);
	take_status(clock, &status);
	return clock->module ? -1 : 0;
}

static struct navtty_clock *create(struct navtty_module *module)
{
	struct navtty_clock *clock = nt_zalloc(sizeof(*clock));

	if (!clock) {
		navtty_module_close(module);
		return NULL;
	}
	pthread_mutex_init(&clock->lock, NULL);
	clock->module = module;
	clock->asleep_ns = S64_MAX;
	nt_clock_init(&clock->core);
	refresh(clock);
	return clock;
}

struct navtty_clock *navtty_clock_new(void)
{
	return create(NULL);
}

struct navtty_clock *navtty_clock_open(void)
{
	struct navtty_module *module = navtty_module_open();

	return module ? create(module) : NULL;
}

void navtty_clock_close(struct navtty_clock *clock)
{
	if (!clock)
		return;
	navtty_clock_relay(clock, NULL);
	navtty_module_close(clock->module);
	pthread_mutex_destroy(&clock->lock);
	free(clock);
}

static int configure(struct navtty_clock *clock, int attribute, s64 value)
{
	const struct nt_setting request[] = { { attribute, value }, {} };
	struct nt_clock_settings settings = clock->core.settings;

	if (attribute == NAVTTY_A_PULSE_PORT)
		settings.pulse_port = value;
	else if (attribute == NAVTTY_A_SENTENCE_PORT)
		settings.sentence_port = value;
	else if (attribute == NAVTTY_A_PPS_MODE)
		settings.mode = value;
	else if (attribute == NAVTTY_A_CORRECT_ROLLOVER)
		settings.correct_rollover = value;
	else
		return nt_fail(EINVAL, "the clock has no setting %s", nt_attribute_name(attribute));
	if (clock->module)
		return nt_module_request(clock->module, NAVTTY_CMD_SET_CLOCK, request);
	nt_clock_configure(&clock->core, &settings);
	return refresh(clock);
}

int navtty_clock_set(struct navtty_clock *clock, int attribute, int64_t value)
{
	int result;

	if (nt_setting_check(attribute, value))
		return -1;
	pthread_mutex_lock(&clock->lock);
	result = configure(clock, attribute, value);
	pthread_mutex_unlock(&clock->lock);
	return result;
}

int navtty_clock_get_status(struct navtty_clock *clock, struct navtty_clock_status *status,
			    size_t size)
{
	int result;

	memset(status, 0, size);
	pthread_mutex_lock(&clock->lock);
	result = refresh(clock);
	memcpy(status, &clock->status, min(size, sizeof(*status)));
	pthread_mutex_unlock(&clock->lock);
	return result;
}

int navtty_clock_relay(struct navtty_clock *clock, const char *pps_device)
{
	struct nt_relay *before = clock->relay;
	struct nt_relay *relay = NULL;

	if (pps_device) {
		relay = nt_relay_start(clock, pps_device);
		if (!relay)
			return -1;
		if (navtty_clock_set(clock, NAVTTY_A_PULSE_PORT, NAVTTY_PORT_EXTERNAL)) {
			nt_relay_stop(relay);
			return -1;
		}
	}
	clock->relay = relay;
	nt_relay_stop(before);
	return before && !relay ? navtty_clock_set(clock, NAVTTY_A_PULSE_PORT, NAVTTY_PORT_ANY) : 0;
}

int nt_clock_add_external_edge(struct navtty_clock *clock, enum navtty_edge edge, s64 stamp_ns)
{
	const struct nt_setting request[] = {
		{ NAVTTY_A_PULSE_STAMP_NS, stamp_ns }, { NAVTTY_A_PULSE_EDGE, edge }, {}
	};
	int result;

	pthread_mutex_lock(&clock->lock);
	if (clock->module) {
		result = nt_module_request(clock->module, NAVTTY_CMD_PULSE, request);
	} else {
		nt_clock_add_edge(&clock->core, NAVTTY_PORT_EXTERNAL, edge, stamp_ns, 0);
		result = refresh(clock);
	}
	pthread_mutex_unlock(&clock->lock);
	return result;
}

u32 nt_clock_count_changes(struct navtty_clock *clock)
{
	u32 changes;

	pthread_mutex_lock(&clock->lock);
	changes = clock->changes;
	pthread_mutex_unlock(&clock->lock);
	return changes;
}

static void learn(struct navtty_clock *clock, const struct navtty_record *record, u32 load_percent)
{
	struct nt_sample sample = { .present = record->present, .health = record->header.health };

	sample.flags = record->header.flags;
	memcpy(sample.value, record->value, sizeof(sample.value));
	nt_clock_add_sentence(&clock->core, &record->header, &sample, load_percent);
	refresh(clock);
}

static void date_by_status(const struct navtty_clock_status *status,
			   struct navtty_record_header *header)
{
	s64 since_ns = header->stamp_ns - status->stamp_ns;

	header->clock_state = status->state;
	header->utc_ns = status->utc_ns + since_ns -
			 since_ns / 1000 * status->frequency_ppb / 1000000;
	header->utc_uncertainty_ns = nt_uncertainty((u64)status->uncertainty_ns +
						    header->stamp_uncertainty_ns +
						    llabs(since_ns) / 1000000 * DRIFT_MAX_PPM);
	nt_clock_apply_leap(status, header);
}

/* Nor does a reading serve past midnight, where a leap second may begin. */
static bool is_stale(const struct navtty_clock_status *status, s64 stamp_ns)
{
	s64 since_ns = stamp_ns - status->stamp_ns;

	return since_ns > READING_AGE_NS || status->utc_ns % NT_DAY_NS + since_ns >= NT_DAY_NS;
}

void nt_clock_date_record(struct navtty_clock *clock, struct navtty_record *record,
			  u32 load_percent)
{
	struct navtty_record_header *header = &record->header;

	pthread_mutex_lock(&clock->lock);
	if (!clock->module && nt_is_time_sentence(header->format))
		learn(clock, record, load_percent);
	else if (is_stale(&clock->status, header->stamp_ns))
		refresh(clock);
	if (clock->module)
		date_by_status(&clock->status, header);
	else
		nt_clock_to_header(&clock->core, clock->host_offset_ns, header);
	pthread_mutex_unlock(&clock->lock);
}
