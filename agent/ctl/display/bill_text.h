// What a design buys, as text for people.
#ifndef RINGSMITH_AGENT_CTL_DISPLAY_BILL_TEXT_H_
#define RINGSMITH_AGENT_CTL_DISPLAY_BILL_TEXT_H_

#include <string>

#include "ringsmith/v1/design.pb.h"

namespace ringsmith::ctl {

// The ADMs by rate, and the ring kilometres.
std::string BillTotalsText(const v1::Bill& bill);
// Those, then each site and each link.
std::string BillText(const v1::Bill& bill);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_DISPLAY_BILL_TEXT_H_
