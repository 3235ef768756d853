import "./styles/tokens.css";
import "./styles/text.css";
import "./styles/controls.css";
import "./styles/forms.css";
import "./styles/menus.css";
import "./styles/frame.css";
import "./styles/blocks.css";
import "./styles/shelves.css";
import { askBeforeSubmitting } from "./confirm";
import { copyOnRequest } from "./copying";
import { keepLive } from "./live";
import { closeMenusWhenLeft } from "./menus";

askBeforeSubmitting();
closeMenusWhenLeft();
copyOnRequest();
keepLive();
// On a phone the tabs scroll sideways.
document
  .querySelector(".tabs [aria-current]")
  ?.scrollIntoView({ inline: "center", block: "nearest" });
