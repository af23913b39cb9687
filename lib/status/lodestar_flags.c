// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The flags of the Lodestar's built-in self test, by the numbers of its message manual. */
#include "status.h"

#define DEGRADED	NAVTTY_HEALTH_DEGRADED
#define SETTLING	NAVTTY_HEALTH_SETTLING
#define INVALID		NAVTTY_HEALTH_INVALID

static const struct nt_flag imu[] = {
	{ 0, "no_go", "a serious hardware fault: do not use the data", INVALID },
	{ 1, "isa_not_ok", "the inertial sensors' data is bad", INVALID },
	{ 2, "firmware_not_started", "the firmware has not started", INVALID },
	{ 3, "gyro_power_not_ok", "the gyros' power is bad", INVALID },
	{ 4, "x_gyro_problem", "gyro X has tripped or is abnormal", INVALID },
	{ 5, "y_gyro_problem", "gyro Y has tripped or is abnormal", INVALID },
	{ 6, "z_gyro_problem", "gyro Z has tripped or is abnormal", INVALID },
	{ 7, "external_power_not_ok", "the external power is bad", DEGRADED },
	{ 8, "battery_not_ok", "the battery is bad", DEGRADED },
	{ 9, "rtc_not_ok", "the real-time clock is bad", DEGRADED },
	{ 10, "x_accel_sensor_temp_not_ok", "accelerometer X is above 80 C", INVALID },
	{ 11, "y_accel_sensor_temp_not_ok", "accelerometer Y is above 80 C", INVALID },
	{ 12, "z_accel_sensor_temp_not_ok", "accelerometer Z is above 80 C", INVALID },
	{ 13, "x_accel_case_temp_not_ok", "the case of accelerometer X is above 80 C", DEGRADED },
	{ 14, "y_accel_case_temp_not_ok", "the case of accelerometer Y is above 80 C", DEGRADED },
	{ 15, "z_accel_case_temp_not_ok", "the case of accelerometer Z is above 80 C", DEGRADED },
	{ 16, "accel_range_not_ok", "an accelerometer is beyond its range", INVALID },
	{ 17, "ahrs_result_not_ok", "a fault has spoilt the attitude: send GC RST, then INS RST",
	  INVALID },
	{ 32, "shutdown_requested", "the unit is shutting down", INVALID },
	{ 33, "current_flash_not_used", "the current flash copy is not the one in use", INVALID },
	{ 34, "pic_not_authenticated", "the PIC controller is not authenticated", INVALID },
	{ }
};

/* Bits 28 to 47 are barely legible in the manual, and follow the pattern of those that are. */
static const struct nt_flag comms[] = {
	{ 0, "uart0_rx", "UART 0 receives data" },
	{ 1, "uart1_rx", "UART 1 receives data" },
	{ 2, "uart2_rx", "UART 2 receives data" },
	{ 3, "uart3_rx", "UART 3 receives data" },
	{ 4, "uart4_rx", "UART 4 receives data" },
	{ 5, "uart0_tx", "UART 0 sends data" },
	{ 6, "uart1_tx", "UART 1 sends data" },
	{ 7, "uart2_tx", "UART 2 sends data" },
	{ 8, "uart3_tx", "UART 3 sends data" },
	{ 9, "uart4_tx", "UART 4 sends data" },
	{ 10, "trig1_rx", "trigger 1 is active" },
	{ 11, "trig2_rx", "trigger 2 is active" },
	{ 12, "trig3_rx", "trigger 3 is active" },
	{ 13, "trig4_rx", "trigger 4 is active" },
	{ 14, "uart0_general_error", "UART 0 had a framing, parity or time tag error" },
	{ 15, "uart1_general_error", "UART 1 had a framing, parity or time tag error" },
	{ 16, "uart2_general_error", "UART 2 had a framing, parity or time tag error" },
	{ 17, "uart3_general_error", "UART 3 had a framing, parity or time tag error" },
	{ 18, "uart4_general_error", "UART 4 had a framing, parity or time tag error" },
	{ 19, "uart0_tx_overflow", "UART 0 is given more than it can send" },
	{ 20, "uart1_tx_overflow", "UART 1 is given more than it can send" },
	{ 21, "uart2_tx_overflow", "UART 2 is given more than it can send" },
	{ 22, "uart3_tx_overflow", "UART 3 is given more than it can send" },
	{ 23, "uart4_tx_overflow", "UART 4 is given more than it can send" },
	{ 24, "trig1_rx_overrun", "trigger 1 comes too fast" },
	{ 25, "trig2_rx_overrun", "trigger 2 comes too fast" },
	{ 26, "trig3_rx_overrun", "trigger 3 comes too fast" },
	{ 27, "trig4_rx_overrun", "trigger 4 comes too fast" },
	{ 28, "sd_rx", "the SD card is active" },
	{ 29, "ethernet0_rx", "Ethernet port 0 receives data" },
	{ 30, "ethernet0_tx", "Ethernet port 0 sends data" },
	{ 31, "ethernet1_rx", "Ethernet port 1 receives data" },
	{ 32, "ethernet1_tx", "Ethernet port 1 sends data" },
	{ 33, "ethernet2_rx", "Ethernet port 2 receives data" },
	{ 34, "ethernet2_tx", "Ethernet port 2 sends data" },
	{ 35, "ethernet3_rx", "Ethernet port 3 receives data" },
	{ 36, "ethernet3_tx", "Ethernet port 3 sends data" },
	{ 37, "ethernet4_rx", "Ethernet port 4 receives data" },
	{ 38, "ethernet4_tx", "Ethernet port 4 sends data" },
	{ 39, "ethernet0_error", "Ethernet port 0 had an error" },
	{ 40, "ethernet1_error", "Ethernet port 1 had an error" },
	{ 41, "ethernet2_error", "Ethernet port 2 had an error" },
	{ 42, "ethernet3_error", "Ethernet port 3 had an error" },
	{ 43, "ethernet4_error", "Ethernet port 4 had an error" },
	{ 44, "ptp_rx", "PTP time messages come in" },
	{ 45, "ptp_tx", "PTP time messages go out" },
	{ 46, "ptp_error", "PTP had an error" },
	{ 47, "ethernet_reset", "Ethernet was reset" },
	{ 48, "mux_checksum_error", "a multiplexed message had a bad checksum" },
	{ }
};

static const struct nt_flag cca[] = {
	{ 0, "current_flash_used", "the current flash copy is in use" },
	{ 1, "old_flash_used", "the old flash copy is in use" },
	{ 2, "current_factory_used", "the current factory copy is in use" },
	{ 3, "old_factory_used", "the old factory copy is in use" },
	{ 4, "pic_user_factory", "the access level is factory" },
	{ 5, "pic_user_engineer", "the access level is engineer" },
	{ 6, "pic_user_customer", "the access level is customer" },
	{ 7, "pic_imu_bit_set", "the IMU application is enabled" },
	{ 8, "pic_app_all", "all applications are enabled" },
	{ 9, "pic_app_ahrs_only", "only the AHRS application is enabled" },
	{ 10, "pic_app_opt_usbl", "the optimised USBL application is enabled" },
	{ 11, "pic_app_dpins", "the DP-INS application is enabled" },
	{ 12, "pic_app_subsea", "the subsea application is enabled" },
	{ 13, "pic_app_gpsins", "the GPS-INS application is enabled" },
	{ 14, "pic_app_metrology", "the metrology application is enabled" },
	{ 15, "uart_startup_not_ok", "the UARTs could not be set up", DEGRADED },
	{ 16, "sd_not_initialised", "the SD card is not ready" },
	{ 17, "sd_delete_not_ok", "something could not be deleted from the SD card" },
	{ 18, "tcvr1_power_not_ok", "the power of transceiver 1 is not as commanded" },
	{ 19, "tcvr2_power_not_ok", "the power of transceiver 2 is not as commanded" },
	{ 20, "tcvr1_power_tripped", "the power of transceiver 1 has tripped" },
	{ 21, "tcvr2_power_tripped", "the power of transceiver 2 has tripped" },
	{ 22, "battery_problem", "the battery is too hot to charge or to use", DEGRADED },
	{ 23, "sd_read_write_problem", "the SD card cannot be read or written" },
	{ 24, "pic_app_subsea_lite", "the subsea lite application is enabled" },
	{ 25, "pic_hardware_issue", "the PIC controller has a hardware fault", DEGRADED },
	{ 32, "firmware_issue", "the firmware has a fault", DEGRADED },
	{ }
};

static const struct nt_flag ahrs[] = {
	{ 1, "gc_not_settled", "the gyrocompass has not settled", SETTLING },
	{ 2, "gc_not_position_aided", "no position has come in for 10 s" },
	{ 3, "gc_not_velocity_aided", "no velocity has come in for 10 s" },
	{ }
};

/* A unit that is used as a gyrocompass alone never starts to navigate, and is still healthy. */
static const struct nt_flag ains[] = {
	{ 1, "not_initialised", "inertial navigation has not started" },
	{ 2, "no_orientation", "it waits for the gyrocompass to settle" },
	{ 3, "no_velocity", "it waits for a velocity" },
	{ 4, "no_position", "it waits for a position" },
	{ 5, "no_depth", "it waits for a depth" },
	{ 31, "zmd_bias_large", "the zero-mean-depth bias has been large for 2 minutes",
	  DEGRADED },
	{ 32, "position_limit", "the position is too uncertain, so navigation restarts",
	  DEGRADED },
	{ 33, "heading_unreasonable", "INS and gyrocompass headings differ by over 2 degrees",
	  DEGRADED },
	{ 34, "attitude_unreasonable", "INS and gyrocompass tilts differ by over 0.2 degrees",
	  DEGRADED },
	{ 35, "gyro_bias_large", "a gyro bias has been large for 2 minutes", DEGRADED },
	{ 36, "accel_bias_large", "an accelerometer bias has been large for 2 minutes", DEGRADED },
	{ }
};

/* In the order of enum navtty_word */
const struct nt_word nt_lodestar_words[] = {
	{ "bist_imu", "Lodestar self test, IMU", 64, imu },
	{ "bist_comms", "Lodestar self test, communications", 64, comms },
	{ "bist_cca", "Lodestar self test, circuit card", 64, cca },
	{ "bist_ahrs", "Lodestar self test, gyrocompass", 16, ahrs },
	{ "bist_ains", "Lodestar self test, inertial navigation", 64, ains },
};
