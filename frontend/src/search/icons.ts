import { ICONS as COMMON } from "../shared/icon";

export const ICONS = {
  ...COMMON,
  search: "M10.5 17a6.5 6.5 0 1 0 0-13 6.5 6.5 0 0 0 0 13Zm4.7-1.8L20 20",
  similar: "M4 8V4h4m8 0h4v4M8 20H4v-4m9 1a4 4 0 1 0 0-8 4 4 0 0 0 0 8Zm3-1 4 4",
  tick: "m5 12.5 4.5 4.5L19 7.5",
};
