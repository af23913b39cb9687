/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* All that differs between the kernels from 6.1 to 6.12. */
#ifndef NAVTTY_COMPAT_H
#define NAVTTY_COMPAT_H

#include <linux/device.h>
#include <linux/serial_core.h>
#include <linux/tty.h>
#include <linux/version.h>
#include <net/genetlink.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 0)
#error "navtty needs Linux 6.1 or later"
#endif

/* Stable kernels take over some changes of these types, so the version cannot tell. */
#define nt_ldisc_type(op, signature, if_so, if_not)					\
	typeof(__builtin_choose_expr(__same_type(((struct tty_ldisc_ops *)NULL)->op,	\
						 signature), (if_so)0, (if_not)0))

#define nt_rx_signature	size_t (*)(struct tty_struct *, const u8 *, const u8 *, size_t)
#define nt_rx_count_t	nt_ldisc_type(receive_buf2, nt_rx_signature, size_t, int)
#define nt_rx_flag_t	nt_ldisc_type(receive_buf2, nt_rx_signature, u8, char)
#define nt_dcd_level_t	\
	nt_ldisc_type(dcd_change, void (*)(struct tty_struct *, bool), bool, unsigned int)

#ifndef GENL_MCAST_CAP_NET_ADMIN
#define GENL_MCAST_CAP_NET_ADMIN	GENL_UNS_ADMIN_PERM
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#define nt_class_create(name)	class_create(THIS_MODULE, name)
#else
#define nt_class_create(name)	class_create(name)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 7, 0)
#define uart_port_lock_irq(port)	spin_lock_irq(&(port)->lock)
#define uart_port_unlock_irq(port)	spin_unlock_irq(&(port)->lock)
#endif

#ifndef PORT_GENERIC
#define PORT_GENERIC	(-1)
#endif

/* A UART's transmit buffer became a kfifo in 6.10. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 10, 0)
#define nt_uart_tx_pending(uart)	uart_circ_chars_pending(&(uart)->state->xmit)

static inline unsigned int uart_fifo_get(struct uart_port *port, unsigned char *byte)
{
	if (!nt_uart_tx_pending(port))
		return 0;
	*byte = port->state->xmit.buf[port->state->xmit.tail];
	uart_xmit_advance(port, 1);
	return 1;
}
#else
#define nt_uart_tx_pending(uart)	kfifo_len(&(uart)->state->port.xmit_fifo)
#endif

/* A constant @message, with the text at fault where the kernel has room for it */
static inline void nt_extack_quote(struct netlink_ext_ack *extack, const char *message,
				   const char *text, size_t length)
{
	extack->_msg = message;
#ifdef NL_SET_ERR_MSG_FMT
	if (length && snprintf(extack->_msg_buf, sizeof(extack->_msg_buf), "%s: %.*s", message,
			       (int)length, text) < sizeof(extack->_msg_buf))
		extack->_msg = extack->_msg_buf;
#endif
}

#endif /* NAVTTY_COMPAT_H */
