// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <math.h>

#include "filter.h"

#define RATES		(NT_Q(HEADING_RATE_DPS) | NT_Q(ROLL_RATE_DPS) | NT_Q(PITCH_RATE_DPS) | \
			 NT_Q(RATE_X_DPS) | NT_Q(RATE_Y_DPS) | NT_Q(RATE_Z_DPS))
#define ACCELERATIONS	(NT_Q(ACCELERATION_X_MPS2) | NT_Q(ACCELERATION_Y_MPS2) | \
			 NT_Q(ACCELERATION_Z_MPS2) | NT_Q(SPECIFIC_FORCE_X_MPS2) | \
			 NT_Q(SPECIFIC_FORCE_Y_MPS2) | NT_Q(SPECIFIC_FORCE_Z_MPS2))

/* By the bilinear transform, warped so that the gain at the cutoff is exactly -3 dB */
void nt_filter_init(struct nt_filter *filter, double sample_hz, double cutoff_hz, bool average)
{
	double k = tan(M_PI * cutoff_hz / sample_hz);
	double norm = 1 / (1 + M_SQRT2 * k + k * k);

	*filter = (struct nt_filter){
		.low_passed = cutoff_hz ? RATES : 0,
		.averaged = average ? RATES | ACCELERATIONS : 0,
		.gain = k * k * norm,
		.a1 = 2 * (k * k - 1) * norm,
		.a2 = (1 - M_SQRT2 * k + k * k) * norm,
	};
}

static double low_pass(const struct nt_filter *filter, struct nt_filter_channel *channel, double in)
{
	double out;

	/* Start as if the input had always had this value, and not from zero. */
	if (!channel->running) {
		channel->delay[0] = in * (1 - filter->gain);
		channel->delay[1] = in * (filter->gain - filter->a2);
	}
	out = filter->gain * in + channel->delay[0];
	channel->delay[0] = 2 * filter->gain * in - filter->a1 * out + channel->delay[1];
	channel->delay[1] = filter->gain * in - filter->a2 * out;
	return out;
}

void nt_filter_add(struct nt_filter *filter, const struct navtty_record *sample)
{
	for (u64 left = filter->low_passed | filter->averaged; left;) {
		unsigned int quantity = nt_take_quantity(&left);
		struct nt_filter_channel *channel = &filter->channels[quantity];
		double value;

		if (!navtty_record_get(sample, (int)quantity, &value)) {
			*channel = (struct nt_filter_channel){};
			continue;
		}
		if (filter->low_passed & BIT_ULL(quantity))
			value = low_pass(filter, channel, value);
		channel->running = true;
		channel->value = value;
		channel->sum += value;
		channel->count++;
	}
}

void nt_filter_apply(const struct nt_filter *filter, struct navtty_record *record)
{
	for (u64 left = filter->low_passed | filter->averaged; left;) {
		unsigned int quantity = nt_take_quantity(&left);
		const struct nt_filter_channel *channel = &filter->channels[quantity];
		double value;

		if (!channel->running || !navtty_record_get(record, (int)quantity, &value))
			continue;
		value = channel->value;
		if (filter->averaged && channel->count)
			value = channel->sum / channel->count;
		navtty_record_set(record, (int)quantity, value);
	}
}

void nt_filter_restart_average(struct nt_filter *filter)
{
	for (unsigned int quantity = 0; quantity < NT_QUANTITY_COUNT; quantity++) {
		filter->channels[quantity].sum = 0;
		filter->channels[quantity].count = 0;
	}
}
