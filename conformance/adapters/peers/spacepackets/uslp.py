"""Packs each USLP frame that is described by an argument, in JSON."""

import json
import sys
from typing import Any

from spacepackets import uslp


def pack(fields: dict[str, Any]) -> str:
    is_command = fields["frameType"] == "BC"
    protocols = uslp.UslpProtocolIdentifier
    header = uslp.PrimaryHeader(
        scid=fields["scid"],
        src_dest=uslp.SourceOrDestField.DEST,
        vcid=fields["vcid"],
        map_id=fields["map"],
        frame_len=0,
        bypass_seq_ctrl_flag=uslp.BypassSequenceControlFlag(fields["frameType"] != "AD"),
        prot_ctrl_cmd_flag=uslp.ProtocolCommandFlag(is_command),
        op_ctrl_flag=fields["hasOcf"],
        vcf_count_len=fields["countLength"],
        vcf_count=fields["ns"],
    )
    data_field = uslp.TransferFrameDataField(
        uslp.TfdzConstructionRules.VpNoSegmentation,
        protocols.COP_1_CTRL_COMMANDS if is_command else protocols.SPACE_PACKETS_ENCAPSULATION_PACKETS,
        bytes.fromhex(fields["data"]),
    )
    ocf = bytes(4) if fields["hasOcf"] else None
    frame = uslp.TransferFrame(header, data_field, op_ctrl_field=ocf, has_fecf=fields["fecf"] > 0)
    frame.set_frame_len_in_header()
    return frame.pack().hex()


for line in sys.argv[1:]:
    print(pack(json.loads(line)))
