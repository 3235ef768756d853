import "./list.css";
