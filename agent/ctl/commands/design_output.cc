#include "agent/ctl/commands/design_output.h"

#include <map>
#include <string>

#include "agent/api/convert.h"
#include "agent/ctl/display/bill_text.h"
#include "agent/ctl/display/design_text.h"
#include "agent/ctl/display/json.h"
#include "agent/ctl/input_output.h"
#include "agent/ctl/terminal.h"
#include "platform/formats/writer.h"

namespace ringsmith::ctl {
namespace {

absl::Status PrintBill(const Arguments& arguments, const v1::Design& design) {
  if (!design.has_bill()) {
    return absl::FailedPreconditionError(
        "this design has no prices, and so no bill; plan with --objective equipment");
  }
  if (arguments.csv) return Print(BillToCsv(FromProto(design.bill())));
  return Print(arguments.json ? ToJson(design.bill()) : BillText(design.bill()));
}

}  // namespace

absl::Status PrintDesign(const Arguments& arguments, const v1::Design& design) {
  if (arguments.bill) return PrintBill(arguments, design);
  if (!arguments.csv) return Print(arguments.json ? ToJson(design) : DesignText(design));
  std::map<std::string, std::string> reasons;
  for (const auto& entry : design.unprotected()) reasons[entry.link()] = entry.reason();
  return Print(DesignToCsv(FromProto(design), reasons));
}

}  // namespace ringsmith::ctl
