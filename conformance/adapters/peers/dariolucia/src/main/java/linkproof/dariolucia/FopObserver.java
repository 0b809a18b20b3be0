package linkproof.dariolucia;

import eu.dariolucia.ccsds.tmtc.cop1.fop.FopAlertCode;
import eu.dariolucia.ccsds.tmtc.cop1.fop.FopDirective;
import eu.dariolucia.ccsds.tmtc.cop1.fop.FopEngine;
import eu.dariolucia.ccsds.tmtc.cop1.fop.FopOperationStatus;
import eu.dariolucia.ccsds.tmtc.cop1.fop.FopState;
import eu.dariolucia.ccsds.tmtc.cop1.fop.FopStatus;
import eu.dariolucia.ccsds.tmtc.cop1.fop.IFopObserver;
import eu.dariolucia.ccsds.tmtc.datalink.pdu.TcTransferFrame;
import eu.dariolucia.ccsds.tmtc.datalink.pdu.TcTransferFrame.FrameType;

/** Renames the notifications of a FopEngine as outputs. */
final class FopObserver implements IFopObserver {
  /** The annotation under which a frame carries the id of its transfer request. */
  static final String REQUEST_ID = "linkproof.id";

  private final Outputs outputs;
  private final Runnable onAdAccepted;
  private FopState state;

  FopObserver(Outputs outputs, Runnable onAdAccepted) {
    this.outputs = outputs;
    this.onAdAccepted = onAdAccepted;
  }

  FopState state() {
    return state;
  }

  @Override
  public void transferNotification(FopEngine engine, FopOperationStatus status, TcTransferFrame frame) {
    if (status == FopOperationStatus.ACCEPT_RESPONSE && frame.getFrameType() == FrameType.AD) {
      onAdAccepted.run();
    }
    respond(frame.getAnnotationValue(REQUEST_ID), status);
  }

  @Override
  public void directiveNotification(
      FopEngine engine, FopOperationStatus status, Object tag, FopDirective directive, int qualifier) {
    respond(tag, status);
  }

  @Override
  public void alert(FopEngine engine, FopAlertCode code) {
    String reason =
        switch (code) {
          case LIMIT -> "limit";
          case T1 -> "T1";
          case LOCKOUT -> "lockout";
          case SYNCH -> "synch";
          case NN_R -> "NNR";
          case CLCW -> "CLCW";
          case LLIF -> "LLIF";
          case TERM -> "term";
        };
    outputs.add("alert").with("reason", reason);
  }

  @Override
  public void suspend(FopEngine engine) {
    outputs.add("suspend");
  }

  @Override
  public void statusReport(FopEngine engine, FopStatus status) {
    state = status.getCurrentState();
  }

  private void respond(Object id, FopOperationStatus status) {
    String result =
        switch (status) {
          case ACCEPT_RESPONSE -> "accept";
          case REJECT_RESPONSE -> "reject";
          case POSITIVE_CONFIRM -> "confirm";
          case NEGATIVE_CONFIRM -> "negativeConfirm";
        };
    outputs.add("response").with("id", (Long) id).with("result", result);
  }
}
