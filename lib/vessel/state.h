/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Working out the vessel's state for one instant and one point. */
#ifndef NAVTTY_LIB_VESSEL_STATE_H
#define NAVTTY_LIB_VESSEL_STATE_H

#include "vessel.h"

/* The vessel's attitude. An angle that is not known is 0, with NAVTTY_HEALTH_INVALID. */
struct nt_pose {
	struct nt_angles angles;
	u8 tilt_health;
	u8 heading_health;
};

/* The caller sets the first three members, and zeroes the rest. */
struct nt_state {
	const struct navtty_vessel *vessel;
	s64 time_ns;
	struct nt_vector point;
	struct nt_pose pose;
	const struct nt_sensor *suppliers[NT_GROUP_COUNT];
	u64 present;
	double value[NT_QUANTITY_COUNT];
	u8 health[NT_QUANTITY_COUNT];
};

static inline bool nt_state_has(const struct nt_state *state, u64 quantities)
{
	return (state->present & quantities) == quantities;
}

static inline void nt_state_put(struct nt_state *state, unsigned int quantity, double value,
				u8 health)
{
	state->value[quantity] = value;
	state->health[quantity] = health;
	state->present |= BIT_ULL(quantity);
}

/* A corrected value is no better than the attitude that corrected it. */
static inline void nt_state_correct(struct nt_state *state, unsigned int quantity, double change,
				    u8 health)
{
	state->value[quantity] += change;
	state->health[quantity] = max(state->health[quantity], health);
}

/* Everything; attitude and heave; attitude and rates; and, after those, position and velocity */
void nt_state_solve(struct nt_state *state, const struct nt_point *remote);
void nt_state_solve_attitude(struct nt_state *state);
void nt_state_solve_turning(struct nt_state *state);
void nt_state_solve_travel(struct nt_state *state);

/* Choose the group's sensor, and copy its quantities as it has them. */
void nt_state_gather(struct nt_state *state, enum nt_group_number group);

/* From that sensor to the point */
struct nt_vector nt_state_arm(const struct nt_state *state, enum nt_group_number group);

/* Turn the vector that starts at quantity @first into the vessel's axes: in space, or flat. */
void nt_state_unmount(struct nt_state *state, enum nt_group_number group, unsigned int first);
void nt_state_unmount_flat(struct nt_state *state, enum nt_group_number group, unsigned int first);

struct nt_pose nt_state_pose_at(const struct nt_state *state, s64 time_ns);

/* In body axes: how much faster the end of @arm moves than its start */
struct nt_vector nt_state_turning_velocity(const struct nt_state *state, struct nt_vector arm);

#endif /* NAVTTY_LIB_VESSEL_STATE_H */
