#include "agent/ctl/display/bill_text.h"

#include <cmath>

#include "absl/strings/str_cat.h"
#include "agent/ctl/display/text_table.h"
#include "agent/ctl/display/wording.h"
#include "agent/ctl/terminal.h"

namespace ringsmith::ctl {

std::string BillTotalsText(const v1::Bill& bill) {
  TextTable table({"BILL", ">COUNT", ">COST"});
  for (const v1::BilledAdms& adms : bill.by_rate()) {
    table.AddRow({"ADMs of rate " + Number(adms.capacity()), absl::StrCat(adms.count()),
                  Number(adms.cost())});
  }
  if (bill.ring_km() > 0) {
    table.AddRow(
        {"Ring kilometres", Number(std::round(bill.ring_km() * 10) / 10), Number(bill.km_cost())});
  }
  return table.Render(OutputWidth());
}

std::string BillText(const v1::Bill& bill) {
  TextTable sites({"SITE", ">RATE", ">ADMS", ">COST"});
  for (const v1::BilledAdms& adms : bill.by_site()) {
    sites.AddRow(
        {adms.node(), Number(adms.capacity()), absl::StrCat(adms.count()), Number(adms.cost())});
  }
  TextTable links({"LINK", ">LOAD", ">RESERVED", ">SPARE"});
  for (const v1::BilledLink& link : bill.links()) {
    links.AddRow({link.link(), Number(link.load()), Number(link.reserved()),
                  link.reserved() > 0 ? Number(link.reserved() - link.load()) : "-"});
  }
  return absl::StrCat(BillTotalsText(bill), "\n", sites.Render(OutputWidth()), "\n",
                      links.Render(OutputWidth()));
}

}  // namespace ringsmith::ctl
