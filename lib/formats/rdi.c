// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <math.h>

#include "rdi.h"

const char *const nt_rdi_range_names[NT_RDI_BEAMS] = {
	"range1_m", "range2_m", "range3_m", "range4_m",
};

static bool has_velocity(const struct nt_sample *sample, const u8 *quantities)
{
	return quantities[0] && nt_sample_has(sample, quantities[0]) &&
	       nt_sample_has(sample, quantities[1]);
}

enum nt_rdi_coordinates nt_rdi_coordinates_of(const struct nt_sample *sample)
{
	for (int reference = NT_RDI_BOTTOM; reference <= NT_RDI_WATER; reference++)
		for (int coordinates = NT_RDI_SHIP; coordinates <= NT_RDI_EARTH; coordinates++)
			if (has_velocity(sample, nt_rdi_axes[reference][coordinates]))
				return coordinates;
	return NT_RDI_BEAM;
}

void nt_rdi_put_velocity(struct nt_encode *encode, size_t offset, enum nt_rdi_reference reference,
			 enum nt_rdi_coordinates coordinates, int sense)
{
	const u8 *quantities = nt_rdi_axes[reference][coordinates];

	if (!has_velocity(&encode->sample, quantities) ||
	    offset + 2UL * NT_RDI_AXES > encode->out->size)
		return;
	for (size_t axis = 0; axis < NT_RDI_AXES; axis++, offset += 2) {
		double mmps = (double)encode->sample.value[quantities[axis]] / 1e6 * sense;

		/* The three axes are valid together or not at all. */
		if (!nt_sample_has(&encode->sample, quantities[axis])) {
			if (nt_load_le(encode->out->data + offset, 2) != NT_RDI_NO_VELOCITY)
				continue;
			encode->zeroed |= BIT_ULL(quantities[axis]) & NT_MEASUREMENTS;
			mmps = 0;
		}
		mmps = fmax(-INT16_MAX, fmin(axis == NT_RDI_AXES - 1 ? -mmps : mmps, INT16_MAX));
		nt_encode_store(encode, offset, 2, lround(mmps));
	}
}

u32 nt_rdi_range_cm(struct nt_encode *encode, unsigned int beam, unsigned int bits)
{
	struct nt_field field = {
		NT_IS(WATER_DEPTH_M), .name = nt_rdi_range_names[beam], .scale = NT_CENTI,
	};
	struct nt_counts counts;

	for (size_t i = 0; i < NT_RDI_BEAMS; i++)
		if (nt_encode_find(encode, nt_rdi_range_names[i]))
			field.quantity = 0;
	counts = nt_encode_counts(encode, &field, NULL);
	return counts.present ? nt_round_to_bits(&counts, bits, false) : 0;
}

bool nt_rdi_withhold(struct nt_encode *encode)
{
	if (encode->sample.health < NAVTTY_HEALTH_SETTLING)
		return false;
	nt_encode_fail(encode, ENOMSG, "attitude cannot be marked as %s, so it is withheld",
		       navtty_health_name(encode->sample.health));
	return true;
}
