import { adminPage } from "../admin/page.js";
import { campaignsPage } from "../campaigns/list.js";
import { newCampaignPage } from "../campaigns/new.js";
import { campaignPage } from "../campaigns/page.js";
import { comparePage } from "../cells/compare.js";
import { cellsPage } from "../cells/list.js";
import { cellPage } from "../cells/page.js";
import { chambersPage } from "../chambers/page.js";
import { importPage } from "../imports/page.js";
import { lotsPage } from "../lots/list.js";
import { newLotPage } from "../lots/new.js";
import { lotPage } from "../lots/page.js";
import { stationPage } from "../lots/station.js";
import { noticesPage } from "../notices/page.js";
import { rackPage } from "../rack/page.js";
import { editorPage } from "../regimes/editor.js";
import { libraryPage } from "../regimes/library.js";
import { runsPage } from "../runs/list.js";
import { runPage } from "../runs/page.js";

/**
 * Each page by its address after `#/`. People bookmark these, so they stay.
 * @type {[RegExp, (view: import("./view.js").View) => unknown][]}
 */
export const PAGES = [
  [/^$/, rackPage],
  [/^runs$/, runsPage],
  [/^runs\/(\d+)(?:\/([a-z]+))?$/, runPage],
  [/^cells$/, cellsPage],
  [/^cells\/([^/]+)(?:\/([a-z]+))?$/, cellPage],
  [/^compare$/, comparePage],
  [/^regimes$/, libraryPage],
  [/^regimes\/(?:new|library\/([^/]+))$/, editorPage],
  [/^campaigns$/, campaignsPage],
  [/^campaigns\/new$/, newCampaignPage],
  [/^campaigns\/(\d+)(?:\/([a-z]+))?$/, campaignPage],
  [/^lots$/, lotsPage],
  [/^lots\/new$/, newLotPage],
  [/^lots\/([^/]+)\/station$/, stationPage],
  [/^lots\/([^/]+)(?:\/([a-z]+))?$/, lotPage],
  [/^chambers$/, chambersPage],
  [/^notices$/, noticesPage],
  [/^import$/, importPage],
  [/^admin(?:\/([a-z]+))?$/, adminPage],
];
